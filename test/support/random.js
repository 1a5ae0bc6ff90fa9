import { matrixOf } from '../../src/numeric/matrix.js'

/** Seeded numbers in (-1, 1), by the generator of Park and Miller. */
export function randomNumbers(seed) {
  let state = seed
  const next = () => {
    state = (state * 48271) % 2147483647
    return (2 * state) / 2147483647 - 1
  }
  next()
  return next
}

export const randomMatrix = (rows, columns, seed = 1) => matrixOf(rows, columns, randomNumbers(seed))
export const randomVector = (size, seed = 2) => randomMatrix(1, size, seed).data

/** The largest difference between two arrays of one length. NaN wins, so it fails any bound. */
export function distance(xs, ys) {
  if (xs.length !== ys.length) return Number.NaN
  return xs.reduce((largest, x, k) => Math.max(largest, Math.abs(x - ys[k])), 0)
}
