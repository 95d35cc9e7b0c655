"""The theory of k2 in three parts (cells, clusters, links), each with its interpretation."""
