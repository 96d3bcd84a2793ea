"""The formula language. It knows nothing of the market."""
