// What spanner3 and spanner5 have in common: degree classes, centers and the bucket rule.

import { blockOf } from "./lists.js";

/** The least c with degree <= 2^c * threshold, so 0 for a degree that is not over the threshold. */
export function degreeClass(degree, threshold) {
  let c = 0;
  while (degree > 2 ** c * threshold) c += 1;
  return c;
}

/** A tape field with one set per class, as a function of the class. Unlisted classes are empty. */
export function setsByClass(lists) {
  const sets = lists.map((list) => new Set(list));
  return (c) => sets[c - 1] ?? new Set();
}

/** The candidates that are neighbours of v, at one probe each. The list of v may be far longer. */
export function adjacentAmong(oracle, v, candidates) {
  const vertices = [...candidates];
  const positions = oracle.indices(vertices.map((x) => [v, x]));
  return vertices.filter((_, i) => positions[i] !== null);
}

/** The vertices that stand before u in its bucket of N(v). */
export function earlierInBucket(oracle, v, u, bucket) {
  const [position] = oracle.indices([[v, u]]);
  return oracle.slice(v, blockOf(position, bucket).start, position);
}

/** Whether some center is adjacent to none of the rivals, so that its cluster has no witness. */
export function lacksWitness(oracle, centers, rivals) {
  return centers.some((x) =>
    oracle.indices(rivals.map((w) => [w, x])).every((position) => position === null),
  );
}
