"""Numbers and conditions in variables whose values are not known yet."""
