// For property-based conformance: spanner3 on a tape of its own, and the bounds of README.md.

import { degreeClass } from "./clusters.js";
import { range } from "./lists.js";

/**
 * The candidates of class c: the ids are cut into runs of this length, and each run offers one.
 * A vertex of that class has over 2^(c - 1) * threshold neighbours, so it expects 0.7c centers.
 */
function runLength(c, threshold) {
  return Math.max(1, Math.floor((10 * 2 ** (c - 1) * threshold) / (7 * c)));
}

/** The candidates as a function of the class. Each entry is computed when it is needed. */
export function candidatesOnDemand(word, n, { threshold }) {
  return (c) => {
    if (c === 0) return new Set();
    const length = runLength(c, threshold);
    const offeredBy = (run) => run * length + Number(word(c, run) % BigInt(length));
    return {
      has: (v) => offeredBy(Math.floor(v / length)) === v,
      *[Symbol.iterator]() {
        for (let run = 0; run * length < n; run += 1) {
          const v = offeredBy(run);
          if (v < n) yield v; // The last run may reach past the last vertex.
        }
      },
    };
  };
}

/** The stretch and the probes hold for every seed, and the size on average. */
export function bounds(n, maxDegree, { threshold, bucket }) {
  const classes = range(1, degreeClass(maxDegree, threshold) + 1).map((c) => {
    const length = runLength(c, threshold);
    const degree = Math.min(2 ** c * threshold, maxDegree);
    return { degree, length, candidates: Math.ceil(n / length) };
  });

  // What a heavy vertex of each class expects to keep by the rules center and bucket.
  const shares = classes.map(({ degree, length }, i) => {
    const clusters = classes.slice(i).reduce((sum, { candidates }) => sum + candidates, 0);
    return Math.ceil(degree / length) + Math.ceil(degree / bucket) * clusters;
  });
  const size = Math.min(n * (threshold + Math.max(0, ...shares)), Math.floor((n * maxDegree) / 2));

  // The budget of docs/reference/bounds.md at its worst, where every candidate may be a center.
  const earlier = Math.min(bucket - 1, maxDegree);
  const budgets = classes.map(
    ({ degree, candidates }) => candidates + earlier * (2 + Math.min(candidates, degree)),
  );
  return { stretch: 3, size, probes: 3 + Math.max(0, ...budgets) };
}
