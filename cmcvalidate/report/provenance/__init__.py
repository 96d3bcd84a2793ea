"""What was read and which Code was applied, as the audit and the clearing both report it."""
