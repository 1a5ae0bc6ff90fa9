import { compileFunction } from '../../../../compile/compile.js'
import { LefflerError } from '../../../../error.js'
import type { IntegralNode, Node } from '../../../../expr/node.js'
import { toText } from '../../../../expr/printing/text.js'
import { mul, num, ONE, sub, sumOf } from '../../../../expr/tree/arithmetic.js'
import { replace } from '../../../../expr/tree/rebuild.js'
import { dependsOn, findAll, freeSymbols } from '../../../../expr/tree/search.js'
import { substitute } from '../../../../expr/tree/substitute.js'
import { evaluate } from '../../../../expr/values/evaluate.js'
import { unitGaussJacobi } from '../../../../numeric/quadrature/gauss.js'
import { isTerm } from '../../../../problem/forms/terms.js'
import type { Clock } from '../clock.js'
import { rootsOf, switchesIn } from '../switches.js'

interface Point {
  readonly order: number
  readonly weight: number
}

/** Enough to integrate t^q over a unit range of orders q, for t across thirty powers of ten. */
const POINTS_PER_UNIT = 36
const FEWEST_POINTS = 16
const MOST_POINTS = 600

/**
 * An integral over orders as a sum of derivatives of fixed orders, by Gauss rules; undefined for any other integral.
 * The range is cut at whole orders, where a Caputo derivative jumps, and wherever the density is not smooth.
 */
export function expandDistributed(node: IntegralNode, clock: Clock): Node | undefined {
  const { operand, variable } = node
  const orders = findAll(operand, 'fractional').flatMap(({ order }) => (dependsOn(order, variable) ? [order] : []))
  if (orders.length === 0 || dependsOn(node.to, clock.name)) return undefined
  const [from, to] = [evaluate(node.from), evaluate(node.to)]
  const atMidTime = substitute(
    replace(operand, (part) => (isTerm(part) ? ONE : undefined)),
    [[clock.name, num(clock.valueAt(clock.end * 0.618))]],
  )
  const wholeOrders = orders.flatMap((order) => [0, 1, 2, 3, 4].map((whole) => sub(order, num(whole))))
  const cuts = [...switchesIn([atMidTime], [variable]), ...wholeOrders.filter((part) => freeSymbols(part).size === 1)]
    .flatMap((part) => rootsOf(compileFunction(part, [variable]), Math.min(from, to), Math.max(from, to), [], 64))
    .filter((cut) => (cut - from) * (to - cut) > 1e-12)
  const edges = [...new Set([from, to, ...cuts])].sort((a, b) => (a - b) * (to - from))
  const density = compileFunction(atMidTime, [variable])
  const points = edges.slice(1).flatMap((edge, k) => ruleOn(density, edges[k], edge, 0))
  if (points.length > MOST_POINTS || !points.every(({ weight }) => Number.isFinite(weight)))
    throw new LefflerError(
      'unsupported',
      `the density of ${toText(node)} is too rough; smooth it, or write a sum of orders`,
    )
  return sumOf(points.map(({ order, weight }) => mul(num(weight), substitute(operand, [[variable, num(order)]]))))
}

/** A rule that integrates the density, to rounding. It absorbs a power at either end, and halves where that fails. */
function ruleOn(density: (order: number) => number, from: number, to: number, halvings: number): Point[] {
  const length = to - from
  const [left, right] = [endPower(density, from, length), endPower(density, to, -length)]
  const rule = (count: number): Point[] => {
    const { nodes, weights } = unitGaussJacobi(count, right, left)
    const point = (u: number, k: number): Point => ({
      order: from + length * u,
      weight: (length * weights[k]) / (u ** left * (1 - u) ** right),
    })
    return Array.from(nodes, point)
  }
  const terms = (points: readonly Point[]): number[] => points.map(({ order, weight }) => weight * density(order))
  const total = (values: readonly number[]): number => values.reduce((sum, value) => sum + value, 0)
  const count = Math.max(FEWEST_POINTS, Math.ceil(POINTS_PER_UNIT * Math.sqrt(Math.abs(length))))
  const fine = terms(rule(2 * count))
  const error = Math.abs(total(terms(rule(count - 6))) - total(fine))
  if (!(error > 2e-14 * 2 ** halvings * total(fine.map(Math.abs))) || halvings === 30) return rule(count)
  const middle = from + length / 2
  return [...ruleOn(density, from, middle, halvings + 1), ...ruleOn(density, middle, to, halvings + 1)]
}

/** The p in density ~ distance^p at an end, if it is a simple fraction and no whole number; else 0. */
function endPower(density: (order: number) => number, end: number, inwards: number): number {
  const power = Math.log2(density(end + 2 ** -25 * inwards) / density(end + 2 ** -26 * inwards))
  const simple = Math.round(600 * power) / 600
  return Math.abs(power - simple) < 1e-6 && simple > -1 && !Number.isInteger(simple) ? simple : 0
}
