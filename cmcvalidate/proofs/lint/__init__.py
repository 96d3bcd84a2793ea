"""Finds the faults of a rulebook."""
