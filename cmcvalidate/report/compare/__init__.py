"""The writers of `compare`, and the parts that a replayed auction shares with it."""
