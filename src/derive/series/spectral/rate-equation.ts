import { compileFunction } from '../../../compile/compile.js'
import { outside } from '../../../error.js'
import { differentiate } from '../../../expr/calculus/differentiate.js'
import type { Node } from '../../../expr/node.js'
import { num, sym } from '../../../expr/tree/arithmetic.js'
import { replace } from '../../../expr/tree/rebuild.js'
import { dependsOn, freeSymbols } from '../../../expr/tree/search.js'
import { substitute } from '../../../expr/tree/substitute.js'
import { termsIn } from '../../../problem/forms/terms.js'
import type { Problem, Variable } from '../../../problem/problem.js'
import { featureBeyond } from '../../../problem/traits/features.js'
import { shortNumber } from '../../../wording.js'
import { type Sample, valueAt } from '../../power-series/lattice.js'
import { isBareUnknown } from '../actions.js'
import { analyticForm } from '../time/time-series.js'

/** D^order x = f(x) with x = `start` at first, and the fixed point to which x' = f(x) carries that start. */
export interface RateEquation {
  readonly problem: Problem
  readonly time: Variable
  readonly sample: Sample
  readonly order: Node
  /** The symbol that stands for the unknown in f. */
  readonly x: string
  readonly f: Node
  readonly start: Node
  /** With symbols, that of their typical values. */
  readonly fixedPoint: number
}

const MOST_STEPS = 20_000
const FARTHEST = 1e50
/** A zero counts as a multiple one if the slope vanishes within this part of its size from it. */
const FLAT = 1e-6

export function rateEquation(problem: Problem): RateEquation {
  const feature = featureBeyond(problem, 'unbounded')
  if (feature) throw outside(feature)
  const { time, sample, evolutions } = analyticForm(problem)
  const [{ order, rate, euler, initial }] = evolutions
  if (initial.length !== 1) throw outside('its order is not in (0, 1]')
  const [x] = problem.unknowns
  if (euler.length > 0 || !termsIn(rate).every(isBareUnknown)) throw outside('it has more than one operator')
  const f = replace(rate, (node) => (node.kind === 'unknown' ? sym(x) : undefined))
  if (dependsOn(f, time.name)) throw outside(`its right side depends on ${time.name}`)
  const derivatives = [0, 1, 2, 3].map((k) => functionOf(differentiate(f, x, k), x, sample))
  const fixedPoint = followFlow(derivatives, valueAt(initial[0], sample), x)
  return { problem, time, sample, order, x, f, start: initial[0], fixedPoint }
}

/** The node as a function of x, with typical values for its other symbols. */
export function functionOf(node: Node, x: string, sample: Sample): (value: number) => number {
  const others = [...freeSymbols(node)].filter((name) => name !== x)
  return compileFunction(
    substitute(
      node,
      others.map((name) => [name, num(sample(name))]),
    ),
    [x],
  )
}

/**
 * The first zero of f in the direction of its sign; the nearest zero may be another. Each step is a quarter of the
 * distance in which f or a derivative could change it by its own size, so no zero is stepped over.
 */
function followFlow([f, ...derivatives]: readonly ((x: number) => number)[], start: number, name: string): number {
  const direction = Math.sign(f(start))
  if (direction === 0) return start
  let [x, largest] = [start, 0]
  for (let k = 0; k < MOST_STEPS && Math.abs(x) < FARTHEST && Number.isFinite(f(x)); k++) {
    const value = f(x)
    const reaches = derivatives.map((derivative, j) => Math.abs(value / derivative(x)) ** (1 / (j + 1)))
    const step = Math.min(1 + Math.abs(x), ...reaches.filter((reach) => !Number.isNaN(reach))) / 4
    const scale = Math.max(Math.abs(x), Math.abs(start))
    if (value * direction <= 0 || step <= Number.EPSILON * scale) {
      // The steps also shrink towards a pole, and f underflows on the way to a zero at infinity.
      if (Math.abs(value) > largest && k > 0) break
      const [slope, bend] = derivatives.map((derivative) => derivative(x))
      if (slope < 0 && -slope > FLAT * scale * Math.abs(bend) && Number.isFinite(slope)) return x - value / slope
      if (f(2 * x - start) === 0) break
      throw outside(
        `its fixed point ${name} = ${shortNumber(Number(x.toFixed(4)))} is not a simple zero of the right side`,
      )
    }
    largest = Math.max(largest, Math.abs(value))
    x += direction * step
  }
  throw outside(`the flow from ${name} = ${shortNumber(start)} meets no fixed point`)
}
