import type { Node } from '../../expr/node.js'
import { add, isInfinite, num, ONE, sub, sym, ZERO } from '../../expr/tree/arithmetic.js'
import { isIntegralOperator, isRightSided, signedOrder } from '../../expr/tree/operators.js'
import { freeSymbols, holdsUnknown } from '../../expr/tree/search.js'
import { children } from '../../expr/tree/structure.js'
import { substitute } from '../../expr/tree/substitute.js'
import { evaluate, evaluatorAlong } from '../../expr/values/evaluate.js'
import { type Problem, residualsOf, type Variable } from '../problem.js'

/** One occurrence of an unknown, with all that is done to it along one variable. */
export interface Occurrence {
  readonly unknown: string
  /** The orders of the operators around it, outermost first. An integral's is negative. */
  readonly orders: readonly Node[]
  /** Their sum. */
  readonly order: Node
  readonly looksLeft: boolean
  readonly looksRight: boolean
  /** The range of each bound variable on which the order may depend, as in a distributed order. */
  readonly ranges: ReadonlyMap<string, readonly [Node, Node]>
}

export function occurrencesIn(nodes: readonly Node[], variable: string): Occurrence[] {
  const found: Occurrence[] = []
  const visit = (node: Node, around: Omit<Occurrence, 'unknown' | 'order'>): void => {
    if (!holdsUnknown(node)) return
    if (node.kind === 'unknown') {
      const count = node.orders[node.variables.indexOf(variable)]
      const orders = count > 0 ? [...around.orders, num(count)] : around.orders
      found.push({ ...around, unknown: node.name, orders, order: add(ZERO, ...orders) })
    }
    const inner = enter(node, variable, around)
    for (const child of children(node)) visit(child, inner)
  }
  for (const node of nodes) visit(node, { orders: [], looksLeft: false, looksRight: false, ranges: new Map() })
  return found
}

/** The occurrences in the problem's equations, for each unknown. */
export function occurrencesByUnknown(
  { unknowns, equations }: Pick<Problem, 'unknowns' | 'equations'>,
  variable: string,
): Map<string, Occurrence[]> {
  const byUnknown = new Map(unknowns.map((name): [string, Occurrence[]] => [name, []]))
  for (const occurrence of occurrencesIn(residualsOf(equations), variable))
    byUnknown.get(occurrence.unknown)?.push(occurrence)
  return byUnknown
}

function enter<T extends Omit<Occurrence, 'unknown' | 'order'>>(node: Node, variable: string, around: T): T {
  if (node.kind === 'integral')
    return { ...around, ranges: new Map([...around.ranges, [node.variable, [node.from, node.to]]]) }
  if (node.kind === 'derivative' && node.variable === variable)
    return { ...around, orders: [...around.orders, num(node.order)] }
  if (node.kind !== 'fractional' || node.variable !== variable) return around
  // In a lag order the variable is the time since the start.
  const lag = (): Node => substitute(node.order, [[variable, sub(sym(variable), node.from)]])
  const order = node.orderAt === 'lag' ? lag() : node.order
  const isIntegral = isIntegralOperator(node.name)
  return {
    ...around,
    orders: [...around.orders, signedOrder({ name: node.name, order })],
    looksLeft: around.looksLeft || (!isIntegral && !isRightSided(node.name)),
    looksRight: around.looksRight || (!isIntegral && (isRightSided(node.name) || node.name === 'riesz')),
  }
}

const SAMPLES = 64

/** Evenly spaced values from one end to the other. An end that is missing, infinite or symbolic is put 1 from the other. */
export function samplesBetween(from: Node, to: Node = add(from, ONE)): number[] {
  const [start, end] = [from, to].map((node) =>
    isInfinite(node) || freeSymbols(node).size > 0 ? undefined : evaluate(node),
  )
  const [low, high] = [start ?? (end ?? 1) - 1, end ?? (start ?? 0) + 1]
  return Array.from({ length: SAMPLES + 1 }, (_, k) => low + ((high - low) * k) / SAMPLES)
}

/** The largest value of an order over the variables and the ranges; undefined if it holds a symbolic constant. */
export function largestOrder(
  order: Node,
  variables: readonly Variable[],
  ranges: Occurrence['ranges'] = new Map(),
): number | undefined {
  const axes: [string, number[]][] = []
  for (const name of freeSymbols(order)) {
    const variable = variables.find((candidate) => candidate.name === name)
    const range = ranges.get(name) ?? (variable && ([variable.from, variable.to] as const))
    if (!range) return undefined
    axes.push([name, samplesBetween(range[0], range[1])])
  }
  return Math.max(...sampledValues(order, axes).filter((value) => !Number.isNaN(value)))
}

/** The node's values over a box. Along several axes, strides with no common factor spread the samples through it. */
export function sampledValues(
  node: Node,
  axes: readonly (readonly [name: string, samples: readonly number[]])[],
): number[] {
  if (axes.length === 1) return axes[0][1].map(evaluatorAlong(node, axes[0][0], new Map()))
  const pointAt = (k: number): [string, number][] =>
    axes.map(([name, samples], axis) => [name, samples[(k * [1, 7, 11, 17][axis % 4]) % samples.length]])
  return Array.from({ length: axes.length === 0 ? 1 : SAMPLES + 1 }, (_, k) => evaluate(node, pointAt(k)))
}

/** ceil(order), where an order that misses a whole number only by rounding counts as that number. */
export const conditionsFor = (order: number): number => Math.max(0, Math.ceil(order - 1e-12))
