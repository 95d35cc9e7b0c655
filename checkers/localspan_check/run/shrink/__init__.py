"""Making a failing case small, so that a person can see why it fails.

The shrinker proposes a smaller case, examines it, and keeps it if the same property still fails.
It removes vertices, edges and entries of the tape, and it lowers numbers. It knows no algorithm:
the layout of a tape says how each field follows a change of the graph.

The invariant is that the case in hand always fails, so the search can stop at any time and still
have a counterexample. It makes no random choice, and its effort is a count of probes, so every
machine gives the same result.

Take a case on 60 vertices in which one edge gets the wrong answer. The search first tries the 12
vertices nearest to that edge, which is cheap and often enough. It then cuts halves, quarters and
finally single items from the vertices, the tape and the edges, and lowers each parameter. When no
single step is left, it tries to merge two vertices, or to remove one and lower a threshold in the
same step. The case is called minimal once all of these have been tried in vain.

A large case cannot be edited like that. It is generated again by its family at lower sizes, and
bisection finds the least size that fails. The report can then say "It fails once a degree passes
255".
"""

from localspan_check.run.shrink.counterexamples import minimised
from localspan_check.run.shrink.search import Shrunk, shrink

__all__ = ["Shrunk", "minimised", "shrink"]
