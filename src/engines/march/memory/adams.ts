/** Product integration of I^beta, as in the Adams method of Diethelm, Ford and Freed (2002). */
import { l1Weight } from '../../../derive/weights/l1.js'
import { reciprocalGamma } from '../../../special/gamma.js'
import type { TimeGrid } from '../time-grid.js'
import { type Quadrature, weightOfNode } from './convolution-memory.js'

/** j^p ((1 + s/j)^p - 1 - p s/j) for a `side` s = ±1: what is left of (j + s)^p after its tangent at j. */
function aboveTangent(p: number, j: number, side: number): number {
  if (j < 4 * p) return (j + side) ** p - j ** p - side * p * j ** (p - 1)
  const x = side / j
  let sum = 0
  for (let k = 2, term = (p * (p - 1) * x * x) / 2; sum + term !== sum; term *= ((p - k) * x) / ++k) sum += term
  return j ** p * sum
}

/** The operand is held at its value at the left end of each cell, so the newest value has no weight. */
export function rectangleRule(beta: number, { steps, h }: TimeGrid): Quadrature {
  const factor = h ** beta * reciprocalGamma(beta + 1)
  const weights = new Float64Array(steps + 1)
  for (let j = 1; j <= steps; j++) weights[j] = factor * l1Weight(1 - beta, j - 1)
  return { weights, start: weightOfNode(0, (n) => weights[n]) }
}

/** The operand is taken as linear on each cell. With p = beta + 1 the weights are second differences of j^p. */
export function trapezoidRule(beta: number, { steps, h }: TimeGrid): Quadrature {
  const factor = h ** beta * reciprocalGamma(beta + 2)
  const first = new Float64Array(steps + 1)
  const weights = new Float64Array(steps + 1).fill(factor, 0, 1)
  for (let j = 1; j <= steps; j++) {
    first[j] = factor * aboveTangent(beta + 1, j, -1)
    weights[j] = first[j] + factor * aboveTangent(beta + 1, j, 1)
  }
  return { weights, start: weightOfNode(0, (n) => first[n]) }
}
