"""Checks a document against the rulebook."""
