// The graph as one query sees it.

import { range } from "./lists.js";

/**
 * A method that takes a list makes one batch of probes. Every probe that is sent is charged, so
 * degrees and neighbours are remembered. Make a new Oracle for each query.
 */
export class Oracle {
  #ask;
  #degrees = new Map();
  #lists = new Map(); // For each vertex, a Map from the positions probed to the neighbours there.

  /** `ask` turns a list of probes, written as in the protocol, into the list of their results. */
  constructor(ask) {
    this.#ask = (probes) => (probes.length > 0 ? ask(probes) : []);
  }

  degrees(vertices) {
    const unknown = [...new Set(vertices.filter((v) => !this.#degrees.has(v)))];
    const found = this.#ask(unknown.map((v) => ["degree", v]));
    unknown.forEach((v, i) => this.#degrees.set(v, found[i]));
    return vertices.map((v) => this.#degrees.get(v));
  }

  degree(v) {
    return this.#degrees.get(v) ?? this.degrees([v])[0];
  }

  /** For each [v, positions], the vertices at those positions of N(v). */
  neighbors(requests) {
    const probes = [];
    for (const [v, positions] of requests) {
      if (!this.#lists.has(v)) this.#lists.set(v, new Map());
      const known = this.#lists.get(v);
      for (const i of positions) {
        if (!known.has(i)) probes.push(["neighbor", v, i]);
      }
    }
    const found = this.#ask(probes);
    probes.forEach(([, v, i], j) => this.#lists.get(v).set(i, found[j]));
    return requests.map(([v, positions]) => positions.map((i) => this.#lists.get(v).get(i)));
  }

  /** Whole lists. The protocol's "neighbors" probe would charge again for a known degree. */
  lists(vertices) {
    const degrees = this.degrees(vertices);
    return this.neighbors(vertices.map((v, i) => [v, range(0, degrees[i])]));
  }

  /** For each [u, v], the position of v in N(u), or null. */
  indices(pairs) {
    return this.#ask(pairs.map(([u, v]) => ["index", u, v]));
  }
}
