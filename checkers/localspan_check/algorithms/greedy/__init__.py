"""All that the gate knows of greedy."""
