"""Rulebook against rulebook: the prover, lint, diff and overlays."""
