"""Local computation algorithms for graph spanners."""
