"""What the specifications and the local algorithms share: inputs and names, but no logic."""
