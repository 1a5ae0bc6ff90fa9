import { LefflerError } from '../../error.js'
import { differentiate } from '../../expr/calculus/differentiate.js'
import type { Node } from '../../expr/node.js'
import { div, num, sub, sym, ZERO } from '../../expr/tree/arithmetic.js'
import { comparison } from '../../expr/tree/call.js'
import { findAll, freeSymbols } from '../../expr/tree/search.js'
import { equal } from '../../expr/tree/structure.js'
import { substitute } from '../../expr/tree/substitute.js'
import { evaluate } from '../../expr/values/evaluate.js'
import { type Assumption, type Problem, residualsOf } from '../problem.js'
import { conditionsFor, largestOrder, type Occurrence, occurrencesByUnknown } from './orders.js'

/** The ranges of orders that are symbols. */

/** The tightest numbers that the assumptions put below and above a node. */
function boundsOf(node: Node, assumptions: readonly Assumption[]): { low: number; high: number } {
  const bounds = { low: Number.NEGATIVE_INFINITY, high: Number.POSITIVE_INFINITY }
  for (const { comparison: chain } of assumptions) {
    const operands = chain.kind === 'compare' ? chain.operands : []
    const place = operands.findIndex((operand) => equal(operand, node))
    operands.forEach((operand, k) => {
      if (place < 0 || freeSymbols(operand).size > 0) return
      if (k < place) bounds.low = Math.max(bounds.low, evaluate(operand))
      else bounds.high = Math.min(bounds.high, evaluate(operand))
    })
  }
  return bounds
}

/** A typical value of a symbolic order: each symbol is put in the middle of the last unit of its range. */
export function orderUnderAssumptions(order: Node, assumptions: readonly Assumption[]): number {
  const middle = (node: Node): number => {
    const { low, high } = boundsOf(node, assumptions)
    const bottom = Math.max(low, Number.isFinite(high) ? Math.ceil(high) - 1 : 0)
    return (bottom + (Number.isFinite(high) ? high : bottom + 1)) / 2
  }
  if (Number.isFinite(boundsOf(order, assumptions).high)) return middle(order)
  return evaluate(
    order,
    [...freeSymbols(order)].map((name) => [name, middle(sym(name))]),
  )
}

/** How many conditions a derivative of this order takes, be it a number, a function or a symbol. */
export function conditionsTaken(
  order: Node,
  ranges: Occurrence['ranges'],
  { variables, assumptions }: Problem,
): number {
  return conditionsFor(largestOrder(order, variables, ranges) ?? orderUnderAssumptions(order, assumptions))
}

/**
 * With m conditions that no numeric order accounts for, an unknown's highest symbolic order lies in (m - 1, m].
 * Every other symbol in an order that the user has not bounded lies in (0, 1].
 */
export function impliedAssumptions(problem: Problem): Assumption[] {
  const stated = problem.assumptions
  const ranges = new Map<string, Node>()
  const isOpen = (name: string): boolean =>
    problem.symbols.has(name) && !ranges.has(name) && !Number.isFinite(boundsOf(sym(name), stated).high)
  for (const { name: variable } of problem.symbols.size > 0 ? problem.variables : []) {
    for (const [unknown, occurrences] of occurrencesByUnknown(problem, variable)) {
      const order = leadingSymbolicOrder(occurrences, conditionCount(problem, unknown, variable), problem)
      const names = order ? [...freeSymbols(order)] : []
      if (!order || !names.every(isOpen)) continue
      const range = rangeFor(order, conditionCount(problem, unknown, variable))
      for (const name of names) ranges.set(name, range)
    }
  }
  const orders = findAll(residualsOf(problem.equations), 'fractional').map(({ order }) => order)
  for (const name of orders.flatMap((order) => [...freeSymbols(order)]))
    if (isOpen(name)) ranges.set(name, rangeFor(sym(name), 1))
  return [...new Set(ranges.values())].map((range) => ({ comparison: range, implied: true }))
}

/** How many conditions along the variable hold the unknown. */
export function conditionCount({ conditions }: Problem, unknown: string, variable: string): number {
  const holds = (residual: Node): boolean => findAll(residual, 'unknown').some(({ name }) => name === unknown)
  return conditions.filter((condition) => condition.variable === variable && holds(condition.residual)).length
}

/** The highest symbolic order, if the numeric ones need fewer than `count` conditions. */
function leadingSymbolicOrder(occurrences: readonly Occurrence[], count: number, problem: Problem): Node | undefined {
  const values = occurrences.map(({ order, ranges }) => largestOrder(order, problem.variables, ranges))
  if (count === 0 || values.some((value) => value !== undefined && conditionsFor(value) >= count)) return undefined
  const symbolic = occurrences.filter((_, k) => values[k] === undefined).map(({ order }) => order)
  return symbolic.sort((a, b) => orderUnderAssumptions(b, []) - orderUnderAssumptions(a, []))[0]
}

/** count - 1 < order <= count, solved for the symbol if the order is a rising linear function of one. */
function rangeFor(order: Node, count: number): Node {
  const [name, ...others] = freeSymbols(order)
  const slope = differentiate(order, name)
  const ends = [num(count - 1), num(count)]
  if (others.length > 0 || slope.kind !== 'number' || slope.value.lte(0))
    return comparison([ends[0], order, ends[1]], ['<', '<='])
  const [low, high] = ends.map((end) => div(sub(end, substitute(order, [[name, ZERO]])), slope))
  return comparison([low, sym(name), high], ['<', '<='])
}

/** Values for the symbols. Where a derivation must compare two orders, it compares them at these. */
export type Typical = ReadonlyMap<string, Node>

const MOST_TRIALS = 2000

/** Values that meet the assumptions, and are neither round nor alike. The first try makes earlier symbols larger. */
export function typicalValues({ symbols, assumptions }: Problem): Typical {
  for (let trial = 0; trial < MOST_TRIALS; trial++) {
    const values = [...symbols.keys()].map((name, k): [string, number] => {
      const { low, high } = boundsOf(sym(name), assumptions)
      const width = 1 + trial / 100
      const bottom = Number.isFinite(low) ? low : Math.min(0, high - width)
      const part = (Math.SQRT1_2 / Math.sqrt(1 + k * Math.E) + trial * Math.log(2 + k * Math.PI)) % 1
      return [name, bottom + part * (Number.isFinite(high) ? high - bottom : width)]
    })
    if (assumptions.every(({ comparison: chain }) => evaluate(chain, values) !== 0))
      return new Map(values.map(([name, value]) => [name, num(value)]))
  }
  throw new LefflerError('problem', 'no values were found that meet all the assumptions; bound each symbol by numbers')
}

export const typicalValue = (node: Node, typical: Typical): number => evaluate(substitute(node, typical))
