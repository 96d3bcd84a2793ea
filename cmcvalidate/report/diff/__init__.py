"""The writers of `diff`."""
