/** What a sum or a product of two doubles loses to rounding, exactly. A caller that has the rounded value passes it. */

const SPLITTER = 2 ** 27 + 1

/** a b - fl(a b) (Dekker 1971). */
export function productError(a: number, b: number, product = a * b): number {
  const aHigh = SPLITTER * a - (SPLITTER * a - a)
  const bHigh = SPLITTER * b - (SPLITTER * b - b)
  const aLow = a - aHigh
  const bLow = b - bHigh
  return aHigh * bHigh - product + aHigh * bLow + aLow * bHigh + aLow * bLow
}

/** a + b - fl(a + b) (Knuth). */
export function sumError(a: number, b: number, sum = a + b): number {
  const fromB = sum - a
  return a - (sum - fromB) + (b - fromB)
}
