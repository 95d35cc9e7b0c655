"""Other people's implementations under the gate: programs in any language, and Python classes.

Each kind is an `ImplementationUnderTest`, so it meets the same engines, shrinker and reports as our
own code. Exact mode is differential testing: the answers must be those of the specification. Valid
mode is property-based testing: any spanner will do that keeps the bounds declared for it.
Global mode is the same for a program that is given the whole graph.

| Module | Job |
| --- | --- |
| `black_box` | what all outside LCAs share: the modes, and the audit for hidden caches |
| `in_process`, `assertion` | a Python class, and `assert_conforms` |
| `client`, `conversation`, `messages` | a program that speaks the protocol |
| `programs` | a command or a function that computes a whole spanner |
| `process`, `supervisor` | running a program within limits, and leaving nothing behind |
| `case_vectors`, `tape_vectors` | expected results for a port's own unit tests |

The invariant is that an outside implementation is known only by what it answers and what it
probes. The harness holds the graph, and it serves and counts each probe itself. A crash or a
malformed line is a violation, but running out of time only makes the run inconclusive.

When a case goes to a client, `Client.begin` sends its size, parameters and tape. For each query
the `Conversation` sends the edge, answers the client's probes from the `Meter`, and returns the
client's answer to the `Trial`. Later the first query is asked again, to see that the client has
really forgotten what it had read.
"""
