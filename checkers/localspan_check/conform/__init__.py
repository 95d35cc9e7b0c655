"""Outside implementations under the gate: programs in any language, and Python classes."""
