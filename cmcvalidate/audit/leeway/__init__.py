"""What published figures leave open: their rounding, and the split of a total among pairs."""
