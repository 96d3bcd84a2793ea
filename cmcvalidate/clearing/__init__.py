"""The reference clearing. It knows no files and no YAML."""
