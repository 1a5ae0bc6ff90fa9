import type { Node } from '../../../expr/node.js'
import { add, div, isZero, mul, num, pow, sub, sym, ZERO } from '../../../expr/tree/arithmetic.js'
import { fractional, unknown } from '../../../expr/tree/operators.js'
import { findAll, freeSymbols, holdsUnknown } from '../../../expr/tree/search.js'
import { equal } from '../../../expr/tree/structure.js'
import { substituteUnknowns } from '../../../expr/tree/substitute.js'
import { evaluate } from '../../../expr/values/evaluate.js'
import { factorial } from '../../../number/rational.js'
import { initialValues } from '../../../problem/forms/initial-value.js'
import type { Problem } from '../../../problem/problem.js'
import { featureBeyond } from '../../../problem/traits/features.js'
import { occurrencesByUnknown, occurrencesIn } from '../../../problem/traits/orders.js'
import { typicalValue, typicalValues } from '../../../problem/traits/symbolic-orders.js'
import type { Basis } from '../basis.js'
import type { Collocation } from '../index.js'
import { testedAlong } from '../setting.js'
import type { Test } from '../testing.js'

/** By unknown, in a problem of one variable with constant orders: the highest order of its derivatives, or 0. */
function highestOrders(problem: Problem): Map<string, Node> {
  const typical = typicalValues(problem)
  const higher = (a: Node, b: Node): Node => (typicalValue(b, typical) > typicalValue(a, typical) ? b : a)
  const occurrences = [...occurrencesByUnknown(problem, problem.variables[0].name)]
  return new Map(occurrences.map(([name, list]) => [name, list.map(({ order }) => order).reduce(higher, ZERO)]))
}

/** The same as numbers, in the order of the unknowns. */
export function orderValues(problem: Problem): number[] {
  return [...highestOrders(problem).values()].map((order) => evaluate(order))
}

/** For each equation a different unknown, as far as possible one whose highest derivative it holds. */
export function ownersOf({ equations, unknowns, variables }: Problem, orders: readonly number[]): number[] {
  const candidates = equations.map(({ residual }) =>
    occurrencesIn([residual], variables[0].name).flatMap((occurrence) => {
      const k = unknowns.indexOf(occurrence.unknown)
      return evaluate(occurrence.order) === orders[k] ? [k] : []
    }),
  )
  const owners = equations.map(() => -1)
  const claim = (equation: number, tried: Set<number>): boolean =>
    candidates[equation].some((k) => {
      if (tried.has(k)) return false
      tried.add(k)
      if (owners.includes(k) && !claim(owners.indexOf(k), tried)) return false
      owners[equation] = k
      return true
    })
  for (const equation of owners.keys()) claim(equation, new Set())
  const spare = [...unknowns.keys()].filter((k) => !owners.includes(k))
  return owners.map((k) => (k >= 0 ? k : (spare.shift() ?? 0)))
}

/** Why the problem is not one of Caputo derivatives and integrals with all its data at the start, if it is not. */
export function beyondIntegralForm(problem: Problem): string | undefined {
  const feature = featureBeyond(problem, 'system', 'integral')
  if (feature) return feature
  const residuals = problem.equations.map(({ residual }) => residual)
  const operators = findAll(residuals, 'fractional').filter(holdsUnknown)
  if (operators.some(({ name }) => name === 'rl')) return 'it has a Riemann-Liouville derivative'
  if (operators.some(({ name, operand }) => name === 'caputo' && operand.kind !== 'unknown'))
    return 'it has a Caputo derivative of more than an unknown'
  if (operators.some(({ order }) => [...freeSymbols(order)].some((name) => !problem.symbols.has(name))))
    return 'its order varies'
  const [{ from }] = problem.variables
  if (problem.conditions.some(({ points }) => points.some((point) => !equal(point, from))))
    return 'it has a condition away from the start'
  const plain = [...highestOrders(problem)].find(([, order]) => isZero(order))
  return plain && `it has no derivative of ${plain[0]}`
}

/**
 * The highest derivative v of each unknown takes its place in `basis`: y = sum of d_k (x - a)^k/k! + J^alpha v, with
 * the initial values d_k. Every lower derivative then becomes a fractional integral of v.
 */
export function integralForm(problem: Problem, basis: Basis, test: Test): Collocation {
  const [{ name: variable, from }] = problem.variables
  const starts = initialValues({ ...problem, time: variable })
  const solution = new Map(
    [...highestOrders(problem)].map(([name, order]) => {
      const taylor = (starts.get(name) ?? []).map((value, k) =>
        div(mul(value, pow(sub(sym(variable), from), num(k))), num(factorial(k))),
      )
      const operand = unknown(name, [variable])
      return [name, add(...taylor, fractional({ name: 'fracint', operand, variable, order, from }))]
    }),
  )
  const equations = problem.equations.map(({ residual, span }) => ({
    residual: substituteUnknowns(residual, solution),
    span,
  }))
  return {
    variables: [variable],
    unknowns: problem.unknowns.map((name) => ({ name, bases: [basis] })),
    equations: testedAlong(variable, test, equations),
    solution,
  }
}
