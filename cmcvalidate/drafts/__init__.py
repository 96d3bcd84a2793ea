"""Checks a modification document against the rulebook."""
