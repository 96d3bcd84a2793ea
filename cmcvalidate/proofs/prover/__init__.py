"""Puts questions about formulas to Z3, and replays what it finds through the evaluator."""
