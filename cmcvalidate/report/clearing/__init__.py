"""The writers of `clear`."""
