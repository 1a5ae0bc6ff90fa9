import { solve } from '../../../src/index.js'
import { largestError } from '../../support/cases.js'

/** The largest error over a case's points, at each n. */
export async function errorsOf({ text, method, options, points }, sizes, more = {}) {
  const errors = []
  for (const n of sizes) errors.push(largestError(await solve(text, { method, ...options, ...more, n }), points))
  return errors
}

/** `count` points of a function of x on [from, to], the last at the end. */
export function pointsOn(u, from, to, count = 7) {
  return Array.from({ length: count }, (_, k) => from + ((to - from) * (k + 1)) / count).map((x) => ({ x, u: u(x) }))
}
