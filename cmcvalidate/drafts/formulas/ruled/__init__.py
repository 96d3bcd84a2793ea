"""A formula against the rule that encodes it."""
