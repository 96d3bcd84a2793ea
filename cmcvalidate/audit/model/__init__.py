"""Rules and tables to a model of the clearing, and its answer."""
