"""What a check is. Nothing here knows any one algorithm."""
