import { LefflerError } from '../../error.js'
import { asLine, gather } from '../../expr/calculus/switches.js'
import type { Node } from '../../expr/node.js'
import { dependsOn, freeSymbols } from '../../expr/tree/search.js'
import { evaluate } from '../../expr/values/evaluate.js'
import { listOf } from '../../wording.js'
import { GAP } from './claims.js'

/** Values for the variables and the symbols. Each is a short decimal, and so exact. */
export type Point = ReadonlyMap<string, number>

const POINTS = 12
const MOST_TRIES = 4000
/** How far an open range is explored. */
const REACH = 4

/** Evenly spread shares of a range, in any number of directions (Kronecker's sequence). */
const share = (index: number, direction: number): number =>
  0.02 +
  0.96 *
    (((index + 1) * Math.sqrt([2, 3, 5, 7, 11, 13, 17, 19, 23, 29][direction % 10] + 30 * Math.floor(direction / 10))) %
      1)

/** The tightest known bounds on a name, given the values chosen so far. */
function boundsOf(name: string, ranges: readonly Node[], chosen: Point): [number, number] {
  let [low, high] = [Number.NEGATIVE_INFINITY, Number.POSITIVE_INFINITY]
  for (const operands of ranges.map((chain) => (chain.kind === 'compare' ? chain.operands : []))) {
    const place = operands.findIndex((operand) => operand.kind === 'symbol' && operand.name === name)
    for (const [k, operand] of place < 0 ? [] : operands.entries()) {
      if ([...freeSymbols(operand)].some((symbol) => !chosen.has(symbol))) continue
      if (k < place) low = Math.max(low, evaluate(operand, chosen))
      else high = Math.min(high, evaluate(operand, chosen))
    }
  }
  if (Number.isFinite(low)) return [low, Number.isFinite(high) ? high : low + REACH]
  return Number.isFinite(high) ? [high - REACH, high] : [-REACH / 2, REACH / 2]
}

/** Points inside the ranges: spread ones, and one between any two kinks of `subject`, so that no branch is missed. */
export function samplePoints(subject: readonly Node[], ranges: readonly Node[], variables: readonly string[]): Point[] {
  const used = new Set([...subject, ...ranges].flatMap((node) => [...freeSymbols(node)]))
  const names = [...[...used].filter((name) => name !== GAP && !variables.includes(name)), ...variables]
  const isInside = (point: Point): boolean => ranges.every((chain) => evaluate(chain, point) === 1)
  const points: Point[] = []
  for (let index = 0; index < MOST_TRIES && points.length < POINTS; index++) {
    const point = new Map<string, number>()
    for (const [direction, name] of names.entries()) {
      const [low, high] = boundsOf(name, ranges, point)
      point.set(name, short(low + share(index, direction) * (high - low), high - low))
    }
    if (isInside(point)) points.push(point)
  }
  if (points.length === 0)
    throw new LefflerError('problem', `no values of ${listOf(names)} meet the assumptions; check them`)
  return [...points, ...variables.flatMap((name) => betweenKinks(subject, name, ranges, points[0])).filter(isInside)]
}

/** Rounded to about four digits of the range, the last of them a 3: no round number, where a kink might be. */
function short(value: number, length: number): number {
  const exponent = Math.floor(Math.log10(length)) - 3
  return Number(`${Math.floor(value / 10 ** (exponent + 1)) * 10 + 3}e${exponent}`)
}

function betweenKinks(subject: readonly Node[], name: string, ranges: readonly Node[], base: Point): Point[] {
  const zeros = subject
    .flatMap((node) => gather(node, name))
    .flatMap((part) => (dependsOn(part, GAP) ? [] : (asLine(part, name)?.zero ?? [])))
  if (zeros.length === 0) return []
  const cuts = [...new Set([...zeros.map((zero) => evaluate(zero, base)), ...boundsOf(name, ranges, base)])].sort(
    (a, b) => a - b,
  )
  return cuts
    .slice(1)
    .map((cut, k) => new Map(base).set(name, short((cut + cuts[k]) / 2, cut - cuts[k])))
    .filter((point) => Number.isFinite(point.get(name)))
}
