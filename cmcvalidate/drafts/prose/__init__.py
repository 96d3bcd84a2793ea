"""Checks on what a draft says in words."""
