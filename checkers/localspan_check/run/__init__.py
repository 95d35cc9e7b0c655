"""The gate: engines plan tasks, workers carry them out, and their outcomes make one verdict."""
