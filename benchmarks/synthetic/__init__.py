"""Seeded synthetic auctions that obey the Code.

Every published figure is worked out here in plain Fractions, with no use of the rulebook or its
evaluator. Only the allocation comes from the product's clearing library, and `market.py` checks
that it is lawful.
"""
