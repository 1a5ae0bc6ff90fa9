import type { Approximation } from '../../engines/approximation.js'
import { orderValues } from '../../engines/collocate/forms/highest.js'
import { checkSystemSize } from '../../engines/collocate/index.js'
import { continuedPast, FIRST_LENGTH, farStart, untilSettled } from '../../engines/collocate/kernel/far-field.js'
import { unitFor } from '../../engines/collocate/kernel/sobolev-kernel.js'
import { collocateSymmetrically } from '../../engines/collocate/kernel/symmetric.js'
import { gradedMesh } from '../../engines/collocate/mesh.js'
import type { KernelPlan } from '../../engines/plan.js'
import { LefflerError } from '../../error.js'
import { expandDerivatives } from '../../expr/calculus/differentiate.js'
import type { Node } from '../../expr/node.js'
import { isInfinite, num } from '../../expr/tree/arithmetic.js'
import { unknown } from '../../expr/tree/operators.js'
import { replace } from '../../expr/tree/rebuild.js'
import { linearForm } from '../../problem/forms/linear.js'
import { termsIn } from '../../problem/forms/terms.js'
import { axesOf } from '../../problem/points.js'
import type { Problem } from '../../problem/problem.js'
import { featureBeyond } from '../../problem/traits/features.js'
import { countOf } from '../../wording.js'
import { defineMethod, type Run } from '../method.js'
import { badValue, optional, positive, whole } from '../options.js'
import { kernelDegree, smoothnessOf } from './degree.js'

const DEFAULT_TOLERANCE = 1e-4

/**
 * Symmetric collocation at even nodes, with the conditions as further rows. The paper's kernel cannot hold the
 * condition at infinity, and without it the solution is wrong; here it is imposed where the half-line is cut.
 */
export const rkhsBoundaryLayer = defineMethod({
  name: 'rkhs-boundary-layer',
  summary: 'kernel collocation for one nonlinear equation of whole order on a half-line or an interval',
  source: 'Reproducing kernel Hilbert space method ... boundary layer flow of a Powell-Eyring fluid, 2019, 858-863',
  convergence: 'order degree + 1 - 2 q for an equation of order q',
  options: {
    n: whole(`number of intervals; with no length, in the first ${FIRST_LENGTH} of a half-line`, 64, { most: 100_000 }),
    degree: optional(kernelDegree('degree of the kernel; by default twice the order plus 3', 9, 3)),
    length: optional(positive('where a half-line is cut; by default it is lengthened until the values settle', 1)),
  },
  refusal(problem) {
    const feature = featureBeyond(problem, 'unbounded')
    if (feature) return feature
    const [{ from, to = from }] = problem.variables
    if (isInfinite(from)) return 'its domain has no finite start'
    const residuals = [...problem.equations, ...problem.conditions].map(({ residual }) => expandDerivatives(residual))
    const terms = termsIn(residuals)
    if (terms.some(({ kind }) => kind !== 'unknown')) return 'it has a fractional operator or an integral'
    const order = orderOf(problem)
    if (order === 0) return 'it has no derivative'
    if (terms.some((term) => term.kind === 'unknown' && term.orders[0] > order))
      return 'a condition is of a higher order than the equation'
    if (problem.conditions.some(({ residual }) => !linearForm(residual))) return 'a condition is not linear'
    if (isInfinite(to) && !problem.conditions.some(({ points }) => points.some(isInfinite)))
      return 'it has no condition at infinity'
    return problem.conditions.length === order ? undefined : `it does not have ${countOf(order, 'condition')}`
  },
  solve(problem, { n, degree = 2 * orderOf(problem) + 3, length }, run) {
    const [{ from, to }] = axesOf(problem)
    checkOptions(problem, degree, length)
    if (Number.isFinite(to) || length !== undefined)
      return solveTo(length ? from + length : to, problem, n, degree, run)
    return untilSettled(
      (end, cells) => solveTo(end, problem, cells, degree, run),
      from,
      n,
      run.tol ?? DEFAULT_TOLERANCE,
    )
  },
  plan(problem, { n, degree = 2 * orderOf(problem) + 3, length }) {
    const [{ from, to }] = axesOf(problem)
    checkOptions(problem, degree, length)
    if (Number.isFinite(to)) return planTo(to, problem, n, degree)
    const note = length
      ? undefined
      : 'This is the first cut of the half-line, which is then lengthened until the values settle.'
    return { ...planTo(from + (length ?? FIRST_LENGTH), problem, n, degree), note }
  },
  refine: (options) => ({ ...options, n: 2 * options.n, length: options.length && 1.25 * options.length }),
})

const orderOf = (problem: Problem): number => orderValues(problem)[0]

function checkOptions(problem: Problem, degree: number, length: number | undefined): void {
  const [{ to }] = axesOf(problem)
  const least = 2 * orderOf(problem) + 1
  if (degree < least) throw badValue('degree', degree, `at least twice the order plus 1, which is ${least}`)
  if (Number.isFinite(to) && length !== undefined)
    throw new LefflerError('problem', 'length cuts a half-line, and this domain is finite; leave it out')
}

function planTo(end: number, problem: Problem, n: number, degree: number, guess?: Node): KernelPlan {
  checkSystemSize(n * (orderOf(problem) + 1))
  const [{ name: variable, from, to }] = axesOf(problem)
  const [name] = problem.unknowns
  const cut = (residual: Node): Node =>
    replace(expandDerivatives(residual), (node) => (isInfinite(node) ? num(end) : undefined))
  const nodes = gradedMesh(from, end, n).map((x) => [x])
  const space = { r: smoothnessOf(degree), from, zeros: [], unit: Number.isFinite(to) ? unitFor(to - from) : 1 }
  return {
    kind: 'kernel',
    variables: [variable],
    spaces: [space],
    equations: [
      ...problem.conditions.map(({ residual, span }) => ({ residual: cut(residual), span, nodes: [[from]] })),
      ...problem.equations.map(({ residual, span }) => ({ residual: cut(residual), span, nodes })),
    ],
    start: guess ?? farStart(problem),
    leading: unknown(name, [variable], { orders: [orderOf(problem)] }),
  }
}

async function solveTo(end: number, problem: Problem, n: number, degree: number, run: Run): Promise<Approximation> {
  const plan = planTo(end, problem, n, degree, run.guess.get(problem.unknowns[0]))
  return continuedPast(end, await collocateSymmetrically(plan, run.monitor), problem)
}
