"""Evidence that the verdicts can be relied on and come fast. See docs/evidence.md."""
