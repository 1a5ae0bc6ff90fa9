import { norm } from '../vector.js'

/**
 * Finds the reflection H = I - tau v v^T that maps x to a multiple of the first axis, and returns tau.
 * That multiple replaces x[0]. The rest of x becomes the rest of v, whose first entry is 1.
 */
export function makeReflector(x: Float64Array): number {
  const tail = norm(x.subarray(1))
  if (tail === 0) return 0
  const head = x[0]
  const image = (head > 0 ? -1 : 1) * Math.hypot(head, tail)
  for (let i = 1; i < x.length; i++) x[i] /= head - image
  x[0] = image
  return (image - head) / image
}

/** Applies a reflection of `makeReflector` to the entries of y at `start`, `start + step` and so on. */
export function reflect(v: Float64Array, tau: number, y: Float64Array, start: number, step = 1): void {
  let sum = y[start]
  for (let i = 1, at = start + step; i < v.length; i++, at += step) sum += v[i] * y[at]
  sum *= tau
  y[start] -= sum
  for (let i = 1, at = start + step; i < v.length; i++, at += step) y[at] -= sum * v[i]
}
