"""Withholds what would reveal offers. It runs before any writer, so every format is covered."""
