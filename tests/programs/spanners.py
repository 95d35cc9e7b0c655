"""Ordinary whole-graph spanner programs that compute in doubles, and their plain text format.

Each takes the number of vertices, the edges as (u, v, length), the stretch and a seed, and returns
the pairs that it keeps. The wrong programs are edits to the text of this file.
"""

import math
import random
import sys
from heapq import heappop, heappush


def serve(spanner):
    lines = iter(sys.stdin)
    for header in lines:
        n, m, stretch, seed = header.split()
        edges = []
        for _ in range(int(m)):
            u, v, length = next(lines).split()
            edges.append((int(u), int(v), float(length)))
        kept = spanner(int(n), edges, float(stretch), int(seed))
        print("\n".join([str(len(kept)), *(f"{u} {v}" for u, v in kept)]), flush=True)


def neighbor_lists(n, edges):
    neighbors = [[] for _ in range(n)]
    for u, v, _ in edges:
        neighbors[u].append(v)
        neighbors[v].append(u)
    return neighbors


def distinct(pairs):
    return list({(min(u, v), max(u, v)): (u, v) for u, v in pairs}.values())


def levels(stretch):
    """The greatest k with 2k - 1 <= stretch."""
    return (int(stretch) + 1) // 2


class Components:
    def __init__(self, n):
        self.parent = list(range(n))

    def find(self, v):
        while self.parent[v] != v:
            self.parent[v] = self.parent[self.parent[v]]
            v = self.parent[v]
        return v

    def join(self, u, v):
        """Merge the components of u and v, and say whether they were apart."""
        u, v = self.find(u), self.find(v)
        self.parent[u] = v
        return u != v


def greedy(n, edges, stretch, seed):
    """The greedy spanner of Althöfer, Das, Dobkin, Joseph and Soares."""
    edges = sorted(edges, key=lambda edge: edge[2])
    components = Components(n)
    if stretch >= n - 1:  # Every path in a minimum spanning forest is then short enough.
        return [(u, v) for u, v, _ in edges if components.join(u, v)]
    incident = [[] for _ in range(n)]
    kept = []
    for u, v, length in edges:
        limit = min(stretch * length, sys.float_info.max)
        if components.join(u, v) or not has_detour(incident, u, v, limit):
            incident[u].append((v, length))
            incident[v].append((u, length))
            kept.append((u, v))
    return kept


def has_detour(incident, u, v, limit):
    """Dijkstra's search from both ends, for any path no longer than the limit."""
    near, far = {u: 0.0}, {v: 0.0}
    heap, far_heap = [(0.0, u)], [(0.0, v)]
    while heap and far_heap and heap[0][0] + far_heap[0][0] <= limit:
        if len(near) > len(far):
            near, far, heap, far_heap = far, near, far_heap, heap
        distance, x = heappop(heap)
        if distance > near[x]:
            continue
        for y, length in incident[x]:
            through = distance + length
            if y in far and through + far[y] <= limit:
                return True
            if through <= limit and through < near.get(y, math.inf):
                near[y] = through
                heappush(heap, (through, y))
    return False


def greedy_hops(n, edges, stretch, seed):
    """The greedy spanner of a graph without lengths, by breadth-first search from both ends."""
    hops = int(stretch)
    adjacent = [[] for _ in range(n)]
    components = Components(n)
    marks = [0] * n  # Each search has two new stamps, so the marks need no clearing.
    stamp = 0

    def within_hops(u, v):
        nonlocal stamp
        stamp += 2
        near, far = marks[u], marks[v] = stamp, stamp + 1
        layer, far_layer = [u], [v]
        for _ in range(min(hops, n)):
            if len(layer) > len(far_layer):
                near, far, layer, far_layer = far, near, far_layer, layer
            reached = []
            for x in layer:
                for y in adjacent[x]:
                    if marks[y] == far:
                        return True
                    if marks[y] != near:
                        marks[y] = near
                        reached.append(y)
            layer = reached
        return False

    kept = []
    for u, v, _ in edges:
        if components.join(u, v) or not within_hops(u, v):
            adjacent[u].append(v)
            adjacent[v].append(u)
            kept.append((u, v))
    return kept


def sample_clusters(cluster, k, rng):
    probability = len(cluster) ** (-1 / k)
    return {c for c in sorted(set(cluster) - {None}) if rng.random() < probability}


def lightest_edges(lengths, cluster):
    """The length and far end of a vertex's lightest edge to each neighbouring cluster."""
    lightest = {}
    for w, length in lengths.items():
        if length < lightest.get(cluster[w], (math.inf,))[0]:
            lightest[cluster[w]] = length, w
    return lightest


def baswana_sen(n, edges, stretch, seed):
    """The spanner of Baswana and Sen, whose last phase joins vertices to clusters."""
    rng = random.Random(seed)
    k = min(levels(stretch), n.bit_length())  # More levels would only add edges.
    remaining = [{} for _ in range(n)]
    for u, v, length in edges:
        remaining[u][v] = remaining[v][u] = length
    cluster = list(range(n))
    kept = []
    for _ in range(k - 1):
        sampled = sample_clusters(cluster, k, rng)
        joined = list(cluster)
        spanned = set()
        for v in range(n):
            if cluster[v] in sampled:
                continue
            lightest = lightest_edges(remaining[v], cluster)
            nearest = joined[v] = min(sampled & lightest.keys(), key=lightest.get, default=None)
            reach = math.inf if nearest is None else lightest[nearest][0]
            linked = {c for c in lightest if c == nearest or lightest[c][0] < reach}
            kept += [(v, w) for c, (_, w) in lightest.items() if c in linked]
            spanned.update((v, w) for w in remaining[v] if cluster[w] in linked)
        cluster = joined
        spanned.update((v, w) for v in range(n) for w in remaining[v] if cluster[v] == cluster[w])
        for v, w in spanned:
            remaining[v].pop(w, None)
            remaining[w].pop(v, None)
    for v in range(n):
        kept += [(v, w) for _, w in lightest_edges(remaining[v], cluster).values()]
    return distinct(kept)


def baswana_sen_hops(n, edges, stretch, seed):
    """The spanner of Baswana and Sen for a graph without lengths."""
    rng = random.Random(seed)
    k = min(levels(stretch), n.bit_length())
    neighbors = neighbor_lists(n, edges)
    cluster = list(range(n))
    kept = []
    for level in range(1, k + 1):
        sampled = sample_clusters(cluster, k, rng) if level < k else set()
        joined = list(cluster)
        for v in range(n):
            if cluster[v] is None or cluster[v] in sampled:
                continue
            contact = {cluster[w]: w for w in neighbors[v] if cluster[w] is not None}
            center = joined[v] = next((c for c in contact if c in sampled), None)
            if center is None:
                kept += [(v, w) for c, w in contact.items() if c != cluster[v]]
            else:
                kept.append((v, contact[center]))
        cluster = joined
    return distinct(kept)


def elkin_neiman(n, edges, stretch, seed):
    """Clusters by exponential shifts, which are redrawn until they guarantee the stretch."""
    rng = random.Random(seed)
    k = levels(stretch)
    rate = math.log(4 * n + 4) / k
    while True:
        shifts = [rng.expovariate(rate) for _ in range(n)]
        if all(shift < k for shift in shifts):
            break
    neighbors = neighbor_lists(n, edges)
    arrival, cluster = {}, {}
    heap = sorted((-shifts[v], v, v, v) for v in range(n))
    kept = []
    while heap:
        time, center, parent, v = heappop(heap)
        if v in cluster:
            continue
        arrival[v], cluster[v] = time, center
        if parent != v:
            kept.append((parent, v))
        for w in neighbors[v]:
            if w not in cluster:
                heappush(heap, (time + 1, center, v, w))
    for v in range(n):
        earlier = {cluster[w]: w for w in neighbors[v] if arrival[w] <= arrival[v]}
        kept += [(v, w) for c, w in earlier.items() if c != cluster[v]]
    return distinct(kept)


def ball_growing(n, edges, stretch, seed):
    """Grow a ball while it expands, keep its tree out to the next layer, and remove the ball."""
    growth = n ** (1 / levels(stretch)) * (1 + 1e-12)  # The root must not be rounded down.
    neighbors = neighbor_lists(n, edges)
    removed = set()
    tree = set()
    for center in range(n):
        if center in removed:
            continue
        ball, layer = {center}, [center]
        while True:
            parents = {
                w: v for v in layer for w in neighbors[v] if w not in ball and w not in removed
            }
            tree.update((min(v, w), max(v, w)) for w, v in parents.items())
            if len(ball) + len(parents) <= growth * len(ball):
                break
            layer = list(parents)
            ball.update(layer)
        removed |= ball
    return [(u, v) for u, v, _ in edges if (min(u, v), max(u, v)) in tree]
