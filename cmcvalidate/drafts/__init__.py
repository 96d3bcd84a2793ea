"""Lint, proofs, diff, and reading modification drafts."""
