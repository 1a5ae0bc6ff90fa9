/**
 * Pulses in the data that are so narrow that they could lie between the nodes of a step. No sampling of a pulse itself
 * is sure to find it. But a formula makes one from a smooth inner part, where that has a zero or an extremum: so
 * exp(-1e8 (t² - 2)²) peaks at the zero of t² - 2, and sin(t)^10000 where sin(t) does.
 */

import { compileFunction } from '../../../compile/compile.js'
import { differentiate } from '../../../expr/calculus/differentiate.js'
import type { Node } from '../../../expr/node.js'
import { E, exp, productOf, sumOf, ZERO } from '../../../expr/tree/arithmetic.js'
import { NodeMap } from '../../../expr/tree/node-map.js'
import { dependsOn, freeSymbols, holdsUnknown, walk } from '../../../expr/tree/search.js'
import { children, equal } from '../../../expr/tree/structure.js'
import { evaluate } from '../../../expr/values/evaluate.js'
import { affineIn } from './affine.js'
import { rootsOf } from './switches.js'

/** A function has made half its change within `width` of `place`. */
export interface Peak {
  readonly place: number
  readonly width: number
}

/** A peak is narrow if it makes half of its change over this part of the interval within an eighth of that. */
const REACH = 0.01
/** A smaller change, relative to the values, may be rounding. */
const NOISE = 1e-12
/** Functions that level off, and so make a front of a steep argument. */
const FRONTS = ['tanh', 'atan', 'erf', 'erfc']
const HIGH_POWER = 16

/** The narrow peaks and fronts of those parts that are functions of `name` alone, between two finite ends. */
export function peaksIn(roots: readonly Node[], name: string, from: number, to: number): Peak[] {
  const known = new NodeMap<number[]>()
  const placesIn = (node: Node): number[] =>
    known.obtain(node, () => {
      const parts = children(node).filter((part) => dependsOn(part, name))
      const own = node.kind === 'call' || node.kind === 'power' ? parts : []
      return [...parts.flatMap(placesIn), ...own.flatMap((part) => zerosAndExtrema(part, name, from, to))]
    })
  const peaks: Peak[] = []
  walk(roots, (whole) => {
    const node = whole.kind === 'power' && equal(whole.base, E) ? exp(ownTerms(whole.exponent, name)) : whole
    if (!isOwn(node, name) || !canPeak(node, name) || !isPlain(node)) return
    const f = compileFunction(node, [name])
    for (const place of new Set([from, to, ...placesIn(node)])) {
      const width = widthAt(f, place, from, to)
      if (width !== undefined) peaks.push({ place, width })
    }
  })
  return peaks
}

const isOwn = (node: Node, name: string): boolean => dependsOn(node, name) && freeSymbols(node).size === 1

/** The terms of an exponent that are in `name` alone. Their exponential is a factor of the whole. */
function ownTerms(node: Node, name: string): Node {
  if (freeSymbols(node).size === 0 || isOwn(node, name)) return node
  if (node.kind === 'sum') return sumOf(node.terms.map((term) => ownTerms(term, name)))
  return node.kind === 'product' ? productOf(node.factors.map((factor) => ownTerms(factor, name))) : ZERO
}

function canPeak(node: Node, name: string): boolean {
  if (node.kind === 'call') return FRONTS.includes(node.name)
  if (node.kind !== 'power') return false
  if (dependsOn(node.exponent, name)) return true
  const exponent = evaluate(node.exponent)
  return exponent < 0 || exponent >= HIGH_POWER
}

/** Free of unknowns and of operators. */
export const isPlain = (node: Node): boolean =>
  !holdsUnknown(node) && !('operand' in node) && children(node).every(isPlain)

function zerosAndExtrema(node: Node, name: string, from: number, to: number): number[] {
  const line = affineIn(node, [name])
  if (line) return [-evaluate(line.constant) / evaluate(line.slopes[0])].filter((x) => from < x && x < to)
  return [node, differentiate(node, name)]
    .filter(isPlain)
    .flatMap((part) => rootsOf(compileFunction(part, [name]), from, to, []))
}

/** Undefined unless f is narrow at the place. */
function widthAt(f: (x: number) => number, place: number, from: number, to: number): number | undefined {
  const middle = f(place)
  const changeTo = (x: number): number => Math.abs(f(Math.min(Math.max(x, from), to)) - middle)
  const changeWithin = (width: number): number => Math.max(changeTo(place - width), changeTo(place + width))
  const reach = REACH * (to - from)
  const half = changeWithin(reach) / 2
  let width = reach / 8
  if (!(half > NOISE * Math.abs(middle) && changeWithin(width) > half)) return undefined
  // A change that stays however near the place is a jump, and no peak.
  const least = NOISE * Math.max(Math.abs(place), NOISE * reach)
  while (width > least && changeWithin(width / 2) > half) width /= 2
  return width > least ? width : undefined
}
