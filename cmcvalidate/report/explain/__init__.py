"""The writers of `explain`."""
