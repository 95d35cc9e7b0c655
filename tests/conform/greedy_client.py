"""greedy over the protocol, from its definition alone: `greedy_client.py [FAULT]`.

A query reads all that its edge reaches along earlier ones, and runs the sequential algorithm there.
"""

import json
import sys
from fractions import Fraction
from functools import cache
from heapq import heappop, heappush

FAULT = sys.argv[1] if len(sys.argv) > 1 else None
Number = float if FAULT == "rounds" else Fraction


def send(**message):
    print(json.dumps(message), flush=True)


def probe(*probes):
    send(type="probe", probes=probes)
    return json.loads(sys.stdin.readline())["results"]


def has_path(kept, u, v, limit):
    queue, settled = [(0, u)], set()
    while queue and queue[0][0] <= limit:
        distance, w = heappop(queue)
        if w == v:
            return True
        if w not in settled:
            settled.add(w)
            for x, length in kept[w].items():
                heappush(queue, (distance + length, x))
    return False


def is_kept(case, a, b):
    @cache
    def standing(v):
        return -probe(["degree", v])[0], case["tape"]["ranks"][v], v

    @cache
    def turns_at(v):
        (heads,) = probe(["neighbors", v])
        lengths = probe(*(["length", v, i] for i in range(len(heads))))
        if FAULT == "ignores-lengths":
            lengths = [1] * len(heads)
        arcs = zip(heads, map(Number, lengths), strict=True)
        return {w: (length, *sorted([standing(v), standing(w)])) for w, length in arcs}

    if probe(["index", a, b]) == [None]:
        return False
    assert probe(["length", a, -1 if FAULT == "probes-before-0" else len(turns_at(a))]) == [None]
    last, turns, kept, waiting = turns_at(a)[b], set(), {}, [a]
    while waiting:
        if (v := waiting.pop()) not in kept:
            kept[v] = {}
            earlier = {w: turn for w, turn in turns_at(v).items() if turn <= last}
            turns.update(earlier.values())
            waiting += earlier
    stretch = Number(case["params"]["numerator"]) / case["params"]["denominator"]
    for length, (*_, u), (*_, v) in sorted(turns):
        if not has_path(kept, u, v, stretch * length):
            kept[u][v] = kept[v][u] = length
    return b in kept[a]


while line := sys.stdin.readline():
    message = json.loads(line)
    if message["type"] == "hello":
        send(type="offer", protocol=1, name="sequential", algorithms=["greedy"])
    elif message["type"] == "case":
        case = message
        send(type="ready")
    else:
        send(type="answer", id=message["id"], kept=is_kept(case, message["u"], message["v"]))
