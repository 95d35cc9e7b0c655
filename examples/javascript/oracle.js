// The graph as one query sees it.

import { range } from "./lists.js";

/**
 * Each method takes many probes and costs at most one round trip. A probe is charged each time it
 * is sent, so results are remembered. Make a new Oracle for every query.
 */
export class Oracle {
  #ask;
  #known = new Map();

  /** `ask` turns a list of probes, written as in the protocol, into the list of their results. */
  constructor(ask) {
    this.#ask = ask;
  }

  degrees(vertices) {
    return this.#probe(vertices.map((v) => ["degree", v]));
  }

  degree(v) {
    return this.degrees([v])[0];
  }

  /** For each [v, i], the vertex at position i of N(v). */
  neighbors(places) {
    return this.#probe(places.map(([v, i]) => ["neighbor", v, i]));
  }

  /** For each [u, v], the position of v in N(u), or null. */
  indices(pairs) {
    return this.#probe(pairs.map(([u, v]) => ["index", u, v]));
  }

  /** Positions `start` to `stop - 1` of N(v). */
  slice(v, start, stop) {
    return this.neighbors(range(start, stop).map((i) => [v, i]));
  }

  /** N(v). The protocol's own "neighbors" probe would charge again for a degree that is known. */
  list(v) {
    return this.slice(v, 0, this.degree(v));
  }

  #probe(probes) {
    const keys = probes.map((probe) => probe.join());
    const missing = new Map();
    keys.forEach((key, i) => {
      if (!this.#known.has(key)) missing.set(key, probes[i]);
    });
    if (missing.size > 0) {
      const results = this.#ask([...missing.values()]);
      [...missing.keys()].forEach((key, i) => this.#known.set(key, results[i]));
    }
    return keys.map((key) => this.#known.get(key));
  }
}
