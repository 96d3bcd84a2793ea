"""Writers for the findings of `lint` and `check-draft`."""
