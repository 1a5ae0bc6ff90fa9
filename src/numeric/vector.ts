/** The sum of x_i y_i. */
export function dot(x: Float64Array, y: Float64Array): number {
  let sum = 0
  for (let i = 0; i < x.length; i++) sum += x[i] * y[i]
  return sum
}

/** y += factor x. */
export function addScaled(y: Float64Array, factor: number, x: Float64Array): void {
  for (let i = 0; i < y.length; i++) y[i] += factor * x[i]
}

/** x *= factor. */
export function scale(x: Float64Array, factor: number): void {
  for (let i = 0; i < x.length; i++) x[i] *= factor
}

/** The largest abs(x_i), or NaN if there is one. */
export function maxNorm(x: Float64Array): number {
  let largest = 0
  for (let i = 0; i < x.length; i++) {
    // A branch that is seldom taken is several times faster than Math.max.
    if (Math.abs(x[i]) <= largest) continue
    largest = Math.abs(x[i])
    if (Number.isNaN(largest)) break
  }
  return largest
}

/** The Euclidean length, also where the squares would overflow or underflow. */
export function norm(x: Float64Array): number {
  const squares = dot(x, x)
  if (squares > 1e-280 && squares < 1e280) return Math.sqrt(squares)
  const largest = maxNorm(x)
  if (largest === 0 || !Number.isFinite(largest)) return largest
  let sum = 0
  for (let i = 0; i < x.length; i++) sum += (x[i] / largest) ** 2
  return largest * Math.sqrt(sum)
}

/** Exchanges the `count` entries from `first` with those from `second`. */
export function swapRanges(x: Float64Array, first: number, second: number, count: number): void {
  for (let k = 0; k < count; k++) {
    const kept = x[first + k]
    x[first + k] = x[second + k]
    x[second + k] = kept
  }
}
