"""The checks that hold a local algorithm to its specification, and the command line."""
