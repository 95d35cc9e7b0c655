// spanner5, as docs/definitions.md defines it.

import {
  adjacentAmong,
  degreeClass,
  earlierInBucket,
  lacksWitness,
  setsByClass,
} from "./clusters.js";
import { ascending, blockOf, compare } from "./lists.js";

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
    const places = vertices.map((id, i) => {
      const isMedium = light < degrees[i] && degrees[i] <= heavy;
      return isMedium ? this.#samples[id].map((sample) => [id, sample % degrees[i]]) : [];
    });
    oracle.degrees(oracle.neighbors(places.flat())); // Fetched at once, and remembered for below.

    return vertices.map((id, i) => {
      const degree = degrees[i];
      const options = ascending([id, ...oracle.neighbors(places[i])]);
      const anchor = options.find((w) => oracle.degree(w) > heavy) ?? null;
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
    const centers = adjacentAmong(oracle, u.anchor, this.#heavyCandidates(u.class));
    if (centers.length === 0) return "unclustered";

    const earlier = earlierInBucket(oracle, v.id, u.id, this.#params.bucket);
    const rivals = this.#describe(oracle, earlier)
      .filter((w) => w.anchor !== null && w.class === u.class && compare(w.rank, v.rank) > 0)
      .map((w) => w.anchor);
    return lacksWitness(oracle, centers, rivals) ? "bucket" : null;
  }

  #bySubset(oracle, u, v) {
    const [centersOfU, centersOfV] = [u, v].map((end) => this.#lightCenters(oracle, end));
    if (centersOfU.length === 0 || centersOfV.length === 0) return "unclustered";

    const subsetsOfV = centersOfV.map((y) => [y, this.#subset(oracle, v, y)]);
    for (const x of centersOfU) {
      const subsetOfU = this.#subset(oracle, u, x);
      for (const [y, subsetOfV] of subsetsOfV) {
        if (x === y && u.class === v.class) continue; // One cluster.
        if (isLeastBetween(oracle, edge(u.id, v.id), subsetOfU, subsetOfV)) return "subset";
      }
    }
    return null;
  }

  #lightCenters(oracle, vertex) {
    const candidates = this.#lightCandidates(vertex.class);
    const offered = oracle.list(vertex.id).filter((x) => candidates.has(x));
    const degrees = oracle.degrees(offered);
    return offered.filter((x, i) => this.#isCenterOf(vertex, x, degrees[i]));
  }

  /** The subset that holds the vertex, in its light cluster around `center`. */
  #subset(oracle, vertex, center) {
    const members = this.#describe(oracle, oracle.list(center))
      .filter((w) => w.anchor === null && w.class === vertex.class)
      .map((w) => w.id);
    const { start, stop } = blockOf(members.indexOf(vertex.id), this.#params.subset);
    return members.slice(start, stop);
  }
}

function edge(a, b) {
  return a < b ? [a, b] : [b, a];
}

/** Whether no edge between the two sets comes before this one. The sets may overlap. */
function isLeastBetween(oracle, queried, first, second) {
  const lesser = first
    .flatMap((a) => second.filter((b) => a !== b).map((b) => edge(a, b)))
    .filter((pair) => compare(pair, queried) < 0);
  return oracle.indices(lesser).every((position) => position === null);
}
