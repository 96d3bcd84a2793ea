"""Defaults that the command line shows, kept apart so that --help imports nothing heavy."""

DEFAULT_TIME_LIMIT = 120.0
