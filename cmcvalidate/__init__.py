"""Audit capacity auctions against an executable Capacity Market Code."""
