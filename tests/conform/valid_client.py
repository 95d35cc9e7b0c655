"""A client of valid mode that reads the graph and is greedy: `valid_client.py [BOUND]`.

The bound that is named is declared too low.
"""

import json
import math
import os
import sys

LIE = sys.argv[1] if len(sys.argv) > 1 else None


def send(**message):
    print(json.dumps(message), flush=True)


def greedy(lists):
    """No cycle of 3 or 4 edges is left."""
    kept = [set() for _ in lists]
    for u, row in enumerate(lists):
        for v in row:
            if u < v and all(w != v and not kept[v] & {w, *kept[w]} for w in kept[u]):
                kept[u].add(v)
                kept[v].add(u)
    return kept


for line in sys.stdin:
    message = json.loads(line)
    if message["type"] == "hello":
        offered = [os.environ.get("OFFERED", "spanner3")] if message["mode"] == "valid" else []
        send(type="offer", protocol=1, name="greedy", algorithms=offered)
    elif message["type"] == "case":
        assert "tape" not in message
        assert 0 <= message["seed"] < 2**53
        n, spanner = message["n"], None
        bounds = {
            "stretch": 3,
            "size": math.floor(n * math.sqrt(max(n - 1, 0)) / 2),
            "probes": n * (1 + message["max_degree"]),
        }
        send(type="bounds", **bounds | ({LIE: 2} if LIE else {}))
    elif message["type"] == "query":
        if message["fresh"]:
            send(type="probe", probes=[["neighbors", v] for v in range(n)])
            spanner = greedy(json.loads(next(sys.stdin))["results"])
        send(type="answer", id=message["id"], kept=message["v"] in spanner[message["u"]])
