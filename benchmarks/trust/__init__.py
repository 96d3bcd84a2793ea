"""Planted faults that the audit must catch, and lawful auctions that it must pass."""
