"""Rules and tables to findings, and the comparison with the reference clearing."""
