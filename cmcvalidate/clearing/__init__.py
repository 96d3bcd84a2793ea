"""Solves a model exactly. It knows no files, no YAML and no paragraph."""
