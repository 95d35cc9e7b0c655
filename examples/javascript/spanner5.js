// spanner5, as docs/definitions.md defines it.

import {
  centersAndPosition,
  degreeClass,
  earlierInBucket,
  lacksWitness,
  setsByClass,
} from "./clusters.js";
import { blockOf, compare } from "./lists.js";

export class Spanner5 {
  #params;
  #samples;
  #heavyCandidates;
  #lightCandidates;

  constructor(params, tape) {
    this.#params = params;
    this.#samples = tape.samples;
    this.#heavyCandidates = setsByClass(tape.heavy_centers);
    this.#lightCandidates = setsByClass(tape.light_centers);
  }

  /** The first rule that keeps the edge {a, b}, or null. */
  decide(oracle, a, b) {
    if (Math.min(...oracle.degrees([a, b])) <= this.#params.light) return "light";

    const [v, u] = this.#describe(oracle, [a, b]).sort((x, y) => compare(x.rank, y.rank));
    if (this.#isCenterOf(u, v.id, v.degree) || this.#isCenterOf(v, u.id, u.degree)) return "center";
    if (u.anchor === v.id || v.anchor === u.id) return "representative";

    // If u has no anchor, neither has v, which it outranks.
    return u.anchor === null ? this.#bySubset(oracle, u, v) : this.#byBucket(oracle, u, v);
  }

  /**
   * The degree, anchor, class and rank of each vertex, in three round trips for all of them.
   * The class is that of its clusters: its anchor's over `heavy`, or else its own over `light`.
   */
  #describe(oracle, vertices) {
    const { light, heavy } = this.#params;
    const degrees = oracle.degrees(vertices);
    const sampled = oracle.neighbors(
      vertices.map((id, i) => {
        const isMedium = light < degrees[i] && degrees[i] <= heavy;
        return [id, isMedium ? this.#samples[id].map((sample) => sample % degrees[i]) : []];
      }),
    );
    oracle.degrees(sampled.flat()); // One batch now, in place of a round trip for each below.

    return vertices.map((id, i) => {
      const degree = degrees[i];
      const heavyOnes = [id, ...sampled[i]].filter((w) => oracle.degree(w) > heavy);
      const anchor = heavyOnes.length > 0 ? Math.min(...heavyOnes) : null;
      const c =
        anchor === null ? degreeClass(degree, light) : degreeClass(oracle.degree(anchor), heavy);
      return { id, degree, anchor, class: c, rank: [anchor !== null, degree, id] };
    });
  }

  /** Whether x, a neighbour of the vertex, is one of its own centers. */
  #isCenterOf(vertex, x, degreeOfX) {
    if (vertex.anchor === null) {
      return this.#lightCandidates(vertex.class).has(x) && degreeOfX <= this.#params.heavy;
    }
    return vertex.anchor === vertex.id && this.#heavyCandidates(vertex.class).has(x);
  }

  #byBucket(oracle, u, v) {
    const candidates = this.#heavyCandidates(u.class);
    const { centers, position } = centersAndPosition(oracle, u.anchor, candidates, v.id, u.id);
    if (centers.length === 0) return "unclustered";

    const earlier = earlierInBucket(oracle, v.id, position, this.#params.bucket);
    const rivals = this.#describe(oracle, earlier)
      .filter((w) => w.anchor !== null && w.class === u.class && compare(w.rank, v.rank) > 0)
      .map((w) => w.anchor);
    return lacksWitness(oracle, centers, rivals) ? "bucket" : null;
  }

  #bySubset(oracle, u, v) {
    const [centersOfU, centersOfV] = this.#lightCenters(oracle, [u, v]);
    if (centersOfU.length === 0 || centersOfV.length === 0) return "unclustered";

    const subsetOf = this.#readSubsets(oracle, [...new Set([...centersOfU, ...centersOfV])]);
    const queried = edge(u.id, v.id);
    for (const x of centersOfU) {
      for (const y of centersOfV) {
        if (x === y && u.class === v.class) continue; // The two clusters must differ.
        if (isLeastBetween(oracle, queried, subsetOf(u, x), subsetOf(v, y))) return "subset";
      }
    }
    return null;
  }

  /** The centers of each of these medium vertices, which have no representative. */
  #lightCenters(oracle, vertices) {
    const offered = oracle
      .lists(vertices.map(({ id }) => id))
      .map((list, i) => list.filter((x) => this.#lightCandidates(vertices[i].class).has(x)));
    oracle.degrees(offered.flat());
    return vertices.map((vertex, i) =>
      offered[i].filter((x) => this.#isCenterOf(vertex, x, oracle.degree(x))),
    );
  }

  /** Reads around these light centers. The result gives a member's subset at one of them. */
  #readSubsets(oracle, centers) {
    const lists = oracle.lists(centers);
    const around = this.#describe(oracle, [...new Set(lists.flat())]);
    const classes = new Map(around.filter((w) => w.anchor === null).map((w) => [w.id, w.class]));
    return (vertex, center) => {
      const members = lists[centers.indexOf(center)].filter((w) => classes.get(w) === vertex.class);
      const { start, stop } = blockOf(members.indexOf(vertex.id), this.#params.subset);
      return members.slice(start, stop);
    };
  }
}

function edge(a, b) {
  return a < b ? [a, b] : [b, a];
}

/** Whether no edge between the two sets comes before the queried one. The sets may overlap. */
function isLeastBetween(oracle, queried, first, second) {
  const lesser = first
    .flatMap((a) => second.filter((b) => a !== b).map((b) => edge(a, b)))
    .filter((pair) => compare(pair, queried) < 0);
  return oracle.indices(lesser).every((position) => position === null);
}
