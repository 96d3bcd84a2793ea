"""Files to typed tables that remember their file, row and column."""
