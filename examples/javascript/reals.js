// Roots and logarithms in BigInt, since Math.cbrt and Math.log may round the wrong way.
// A real x is held as about x * ONE. Its error is far below the 50 digits that localspan uses.

const BITS = 256n;
export const ONE = 1n << BITS;

/** The ceiling of a / b, for a >= 0 and b > 0, as a Number. */
export function ceilDiv(a, b) {
  return Number((a + b - 1n) / b);
}

/** The greatest integer whose k-th power is at most the value. */
function floorRoot(value, k) {
  let root = 0n;
  for (let bit = BigInt(value.toString(2).length) / k; bit >= 0n; bit -= 1n) {
    const larger = root | (1n << bit);
    if (larger ** k <= value) root = larger;
  }
  return root;
}

/** The k-th root of an integer, as a real. It is exact if the root is an integer. */
export function root(value, k) {
  return floorRoot(value << (k * BITS), k);
}

/** ln(a / b) = 2 (z + z^3 / 3 + z^5 / 5 + ...) with z = (a - b) / (a + b), for b <= a <= 2b. */
function lnRatio(a, b) {
  let sum = 0n;
  let power = (ONE * (a - b)) / (a + b);
  for (let odd = 1n; power > 0n; odd += 2n) {
    sum += power / odd;
    power = (power * (a - b) ** 2n) / (a + b) ** 2n;
  }
  return 2n * sum;
}

/** The natural logarithm of a positive integer, as a real. */
export function ln(value) {
  const exponent = BigInt(value.toString(2).length - 1);
  return exponent * lnRatio(2n, 1n) + lnRatio(value, 1n << exponent);
}
