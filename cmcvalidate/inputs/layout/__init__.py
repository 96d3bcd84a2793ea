"""Grids to rows under the glossary's columns."""
