"""Checks on formulas: by their own definitions, and against the rulebook."""
