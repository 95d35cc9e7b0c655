"""The three parts of the theory of k2, each with what its symbols mean in the specification."""
