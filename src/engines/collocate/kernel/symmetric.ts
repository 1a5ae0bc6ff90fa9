/**
 * Symmetric collocation: the function of least norm, in a space with a reproducing kernel K, that meets linear
 * equations L_i u = F_i. It is the sum of c_j L_j K, where A c = F and A_ij = L_i L_j K. A nonlinear problem is
 * linearised again about each such function. The Gram-Schmidt series of the literature is the same, with more rounding.
 */

import { compileFunction } from '../../../compile/compile.js'
import { LefflerError } from '../../../error.js'
import type { Node } from '../../../expr/node.js'
import { toText } from '../../../expr/printing/text.js'
import { ZERO } from '../../../expr/tree/arithmetic.js'
import { equal } from '../../../expr/tree/structure.js'
import type { Monitor } from '../../../monitor.js'
import { maxNorm } from '../../../numeric/vector.js'
import { linearForm } from '../../../problem/forms/linear.js'
import type { Approximation } from '../../approximation.js'
import { checkSystemSize, illConditioned } from '../index.js'
import { type Functionals, functionalsOf, type NodalEquation } from './functionals.js'
import { gramOf, leastNorm } from './gram.js'
import { type KernelSpace, plainSite, type Site, sobolevKernel } from './sobolev-kernel.js'

export interface SymmetricCollocation {
  readonly variables: readonly string[]
  /** One for each variable. The kernel is the product of theirs. */
  readonly spaces: readonly KernelSpace[]
  /** In one unknown. */
  readonly equations: readonly NodalEquation[]
  /** A known function that carries the data which the kernels hold at zero. The norm is that of the rest. */
  readonly lift?: Node
  /** The function about which a nonlinear problem is linearised first. */
  readonly start?: Node
  /** The highest derivative. If the equation's slope by it changes sign along the nodes, the model has broken down. */
  readonly leading?: Node
}

export interface LeastNorm extends Approximation {
  /** The solution without its lift, under one operator along each variable. */
  read(sites: readonly Site[]): number
}

const MOST_ITERATIONS = 100
/** A relative change that ends the iteration; and one that does so once it stops falling, as rounding. */
const SETTLED = 1e-10
const SMALL_CHANGE = 1e-5
/** These matrices always cost digits, but seldom any that the method's own error leaves. Tuned. */
const NOTABLE_ROUNDING = 1e-6

export async function collocateSymmetrically(collocation: SymmetricCollocation, monitor: Monitor): Promise<LeastNorm> {
  const { variables, spaces, equations, lift = ZERO, start = lift, leading } = collocation
  const unknowns = equations.reduce((count, { nodes }) => count + nodes.length, 0)
  checkSystemSize(unknowns)
  const functionals = functionalsOf(equations, variables)
  const liftAt = compileFunction(lift, variables)
  const gram = gramOf(functionals, spaces.map(sobolevKernel), liftAt)
  const isLinear = equations.every(({ residual }) => linearForm(residual))
  const lifted = functionals.valuesOn(lift)
  let values = isLinear ? lifted : functionals.valuesOn(start)
  for (let iteration = 1, lastChange = Number.POSITIVE_INFINITY; ; iteration++) {
    if (monitor.due()) await monitor.report(1 - 0.8 ** (iteration - 1))
    const { residuals, slopes } = functionals.linearise(values)
    const data = residuals.map((residual, i) => {
      let sum = -residual
      for (let e = functionals.starts[i]; e < functionals.starts[i + 1]; e++) sum += slopes[e] * (values[e] - lifted[e])
      return sum
    })
    const { weights, roundingError } = solved(() => leastNorm(gram, slopes, data), isLinear, iteration)
    const next = isLinear ? values : gram.atEntries(weights).map((value, e) => value + lifted[e])
    const change = maxNorm(next.map((value, e) => value - values[e])) / (maxNorm(next) || 1)
    const isDone = change <= SETTLED || (change <= Math.max(SMALL_CHANGE, roundingError) && change >= lastChange)
    const isLost = iteration === MOST_ITERATIONS || !Number.isFinite(change)
    if (leading && !isLinear && (isDone || isLost)) checkSign(functionals, slopes, leading)
    if (isLost) throw noConvergence()
    if (isDone) {
      const rounding = Math.max(roundingError, change)
      return {
        read: (sites) => gram.read(sites, weights),
        at: (point) => [liftAt(...point) + gram.read(point.map(plainSite), weights)],
        warnings: rounding <= NOTABLE_ROUNDING ? [] : [illConditioned(rounding)],
        stats: { unknowns, newtonIterations: iteration },
      }
    }
    values = next
    lastChange = change
  }
}

/** Here a singular matrix more often comes of too many nodes, or of a stray iterate, than of the problem. */
function solved<T>(solve: () => T, isLinear: boolean, iteration: number): T {
  try {
    return solve()
  } catch (error) {
    if (!(error instanceof LefflerError && error.code === 'diverged')) throw error
    if (iteration > 1) throw noConvergence()
    const cure = isLinear ? 'check that the conditions fix one solution' : 'give a guess near the solution'
    throw new LefflerError('diverged', `the kernel matrix is singular to rounding; lower n or degree, or ${cure}`)
  }
}

function checkSign({ terms }: Functionals, slopes: Float64Array, leading: Node): void {
  const own = slopes.filter((_, e) => equal(terms[e], leading))
  if (!(own.some((slope) => slope > 0) && own.some((slope) => slope < 0))) return
  const cause = `the coefficient of ${toText(leading)} passes through zero, where the equation breaks down`
  throw new LefflerError('diverged', `${cause}; change its constants, or give a guess on another branch`)
}

function noConvergence(): LefflerError {
  const cause = 'the iteration does not converge, so the problem may have no solution'
  return new LefflerError('diverged', `${cause}; give a guess near the solution that you expect, or change n`)
}
