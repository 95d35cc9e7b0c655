"""The ways in which the gate looks for a fault. Each module has `plan(request)`."""
