"""The writers of `rules`."""
