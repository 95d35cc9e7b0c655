"""The model, the global specifications and the bounds that every run must keep.

Nothing is imported here, so that the local algorithms can load the model alone.
"""
