"""Sets two runs of an auction side by side, whether its inputs or its rules differ."""
