"""The audit's writers."""
