"""Reads modification drafts written as documents, and checks them."""
