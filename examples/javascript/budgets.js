// The probe budgets of docs/bounds.md at their worst over all graphs of a given maximum degree.
// Valid mode needs them, since a client declares its bounds before it has seen an edge.

const longest = (lists) => lists.reduce((most, list) => Math.max(most, list.length), 0);

/** The most vertices that can stand before another in a bucket. */
const mostEarlier = (bucket, maxDegree) => Math.max(Math.min(bucket, maxDegree) - 1, 0);

export function spanner3Budget({ bucket }, tape, maxDegree) {
  const candidates = longest(tape.centers);
  return 3 + candidates + mostEarlier(bucket, maxDegree) * (2 + candidates);
}

export function spanner5Budget({ heavy, bucket, subset }, tape, maxDegree) {
  const s = longest(tape.samples);
  const candidates = longest(tape.heavy_centers);
  const anchored = 3 + 4 * s + candidates + mostEarlier(bucket, maxDegree) * (2 + 2 * s + candidates);

  const degree = Math.min(heavy, maxDegree);
  const clusters = Math.min(degree, longest(tape.light_centers));
  const members = 2 * clusters * degree * (2 + 2 * s);
  const pairs = (clusters * Math.min(subset, degree)) ** 2;
  return Math.max(anchored, 2 + 4 * s + 4 * degree + members + pairs);
}
