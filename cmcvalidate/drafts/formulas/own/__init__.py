"""Checks on a formula by its own definitions, whether or not a rule encodes it."""
