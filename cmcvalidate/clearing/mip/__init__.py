"""A model as a mixed-integer program: for SCIP, or in a file for another solver."""
