"""greedy makes no claim about its random tape: its bounds hold on every tape."""

CLAIMS = ()
