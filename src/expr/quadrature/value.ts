import { LefflerError } from '../../error.js'
import { checkLimit, LIMITS } from '../../limits.js'
import { binomial } from '../../special/gamma.js'
import type { Integral } from '../../special/tanh-sinh.js'
import type { DerivativeNode, FractionalNode, Node, SummationNode } from '../node.js'
import { toText } from '../printing/text.js'
import { num, pow, sym } from '../tree/arithmetic.js'
import { isRightSided } from '../tree/operators.js'
import { evaluate, evaluatorAlong, type Line } from '../values/evaluate.js'
import { integrateFromZero } from './adaptive.js'
import { integrandAlong, noiseOf } from './cancellation.js'
import { sumToInfinity } from './infinite.js'
import { type Piece, smoothPieces } from './pieces.js'
import { Probe, type Values } from './probe.js'
import { unfold } from './unfold.js'

/** A result is refused if its estimated error is above this share of the size of its parts. */
const WORST_ERROR = 1e-8
const NEGLIGIBLE = 1e-14

/** How a real number is taken from an operand: its value, or one part of a complex one. An integrand has an `end`. */
export type Along = (node: Node, variable: string, values: Values, end?: number) => Line

/** The value in doubles of an operator, an integral, a sum or a held derivative. */
export function heldValue(node: Node, values: Values, along?: Along): number {
  if (node.kind === 'summation') return sumValue(node, values, along ?? evaluatorAlong)
  if (node.kind === 'at')
    return heldValue(node.operand, new Map(values).set(node.variable, evaluate(node.point, values)), along)
  if (node.kind === 'fractional') {
    const distance = distanceFromTerminal(node, values)
    if (!(distance >= 0) || (node.orderAt === 'current' && evaluate(node.order, values) < 0)) return Number.NaN
    if (distance === 0)
      return node.name === 'riesz' ? Number.NaN : valueAtTerminal(node, values, along ?? integrandAlong)
  }
  const pieces = piecesAt(node, values)
  if (pieces) return total(node, pieces, values, along ?? integrandAlong)
  if (node.kind === 'derivative') return differenceQuotient(node, values, along ?? evaluatorAlong)
  throw new LefflerError('unsupported', `${toText(node)} has no value here; write it in closed form`)
}

/** Negative outside the operator's range. */
export function distanceFromTerminal({ name, variable, from, to }: FractionalNode, values: Values): number {
  const point = evaluate(sym(variable), values)
  const [left, right] = [point - evaluate(from, values), evaluate(to, values) - point]
  return name === 'riesz' ? Math.min(left, right) : isRightSided(name) ? right : left
}

const prepared = new WeakMap<Node, { probe: Probe; pieces: Piece[] | undefined }[]>()
const MOST_PREPARED = 8

/** The symbolic work is done once for all the values that cut the range alike. */
function piecesAt(node: Node, values: Values): Piece[] | undefined {
  const known = prepared.get(node) ?? []
  const usable = known.find(({ probe }) => probe.agreesAt(values))
  if (usable) return usable.pieces
  const probe = new Probe(values)
  const pieces = unfold(node, probe)?.flatMap((piece) => smoothPieces(piece, probe))
  prepared.set(node, [{ probe, pieces }, ...known].slice(0, MOST_PREPARED))
  return pieces
}

function total(node: Node, pieces: readonly Piece[], values: Values, along: Along): number {
  let isDefined = true
  const parts = pieces.map(({ operand, variable, to }) => {
    const end = evaluate(to)
    const f = along(operand, variable, values, end)
    isDefined &&= [0.01, 0.2, 0.49].every((x) => !Number.isNaN(f(x)))
    return isDefined ? integrateFromZero(f, end, noiseOf(operand, variable, values)) : { value: Number.NaN, error: 0 }
  })
  return isDefined ? trusted(node, parts) : Number.NaN
}

function trusted(node: Node, parts: readonly Integral[]): number {
  const sum = (pick: (part: Integral) => number): number => parts.reduce((all, part) => all + pick(part), 0)
  if (sum(({ error }) => error) <= Math.max(WORST_ERROR * sum(({ value }) => Math.abs(value)), NEGLIGIBLE))
    return sum(({ value }) => value)
  throw new LefflerError(
    'diverged',
    `${toText(node)} diverges, or is too rough to compute; check it for poles and for slow decay`,
  )
}

/** The limit from inside: near its terminal an operator behaves as a power of the distance. */
function valueAtTerminal(node: FractionalNode, values: Values, along: Along): number {
  const [far, near] = [-20, -40].map((exponent) => {
    const probe = new Probe(values)
    const pieces = unfold(node, probe, pow(num(10), num(exponent))) ?? []
    return total(
      node,
      pieces.flatMap((piece) => smoothPieces(piece, probe)),
      values,
      along,
    )
  })
  if (Math.abs(near - far) <= WORST_ERROR * Math.abs(near)) return near
  return Math.abs(near) < 0.99 * Math.abs(far) ? 0 : near * Number.POSITIVE_INFINITY
}

function sumValue(node: SummationNode, values: Values, along: Along): number {
  const [first, last] = [node.from, node.to].map((end) => evaluate(end, values))
  if (![first, last].every((end) => Math.round(end) === end))
    throw new LefflerError('problem', `a limit of ${toText(node)} is not a whole number; give whole limits`)
  const term = along(node.operand, node.variable, values)
  const ray = (start: number, step: number): Integral => sumToInfinity((k) => term(start + step * k))
  if (!Number.isFinite(first)) return trusted(node, Number.isFinite(last) ? [ray(last, -1)] : [ray(0, 1), ray(-1, -1)])
  if (!Number.isFinite(last)) return trusted(node, [ray(first, 1)])
  checkLimit(last - first + 1, LIMITS.terms, 'terms', 'sum fewer, or sum to inf')
  let sum = 0
  for (let k = first; k <= last; k++) sum += term(k)
  return sum
}

/** For what has no rule, such as ml by its order: central differences, extrapolated (Ridders 1982). */
function differenceQuotient(node: DerivativeNode, values: Values, along: Along): number {
  const { operand, variable, order } = node
  const [f, x] = [along(operand, variable, values), evaluate(sym(variable), values)]
  let best: Integral = { value: Number.NaN, error: Number.POSITIVE_INFINITY }
  let above: number[] = []
  for (let level = 0, step = (Math.min(Math.abs(x), 1) || 1) / (4 * order); level < 10; level++, step /= 1.5) {
    let difference = 0
    for (let k = 0; k <= order; k++) difference += (-1) ** k * binomial(order, k) * f(x + (order / 2 - k) * step)
    const row = [difference / step ** order]
    for (const [k, coarser] of above.entries()) {
      row.push(row[k] + (row[k] - coarser) / (1.5 ** (2 * k + 2) - 1))
      const error = Math.max(Math.abs(row[k + 1] - row[k]), Math.abs(row[k + 1] - coarser))
      if (error < best.error) best = { value: row[k + 1], error }
    }
    above = row
  }
  return trusted(node, [best])
}
