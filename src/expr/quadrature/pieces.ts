import { fromDecimal } from '../../number/rational.js'
import { differentiate } from '../calculus/differentiate.js'
import { asLine, gather, switchesOf, takeBranches } from '../calculus/switches.js'
import type { IntegralNode, Node } from '../node.js'
import { add, E, HALF, INF, isInfinite, mul, neg, num, ONE, sub, sym, wholeValue, ZERO } from '../tree/arithmetic.js'
import { dependsOn, freshName } from '../tree/search.js'
import { equal } from '../tree/structure.js'
import { substitute } from '../tree/substitute.js'
import { evaluate, evaluatorAlong } from '../values/evaluate.js'
import type { Probe, Values } from './probe.js'
import { sharpen } from './sharpen.js'

/** An integral, as plain fields. */
export interface Piece extends Pick<IntegralNode, 'operand' | 'variable' | 'from' | 'to'> {
  /** True for a result of `smoothPieces`. */
  readonly isSmooth?: boolean
}

/** A curved switch is sampled at so many points. */
const SAMPLES = 200

/** Where one of these is zero, the node may have a kink, a jump or a pole. */
function troublesOf(node: Node): readonly Node[] {
  if (node.kind === 'power') return (wholeValue(node.exponent) ?? -1) < 0 ? [node.base] : []
  return node.kind === 'call' && node.name === 'log' ? node.args : switchesOf(node)
}

/**
 * The same integral as a sum of others, each with a smooth operand and fixed limits: from 0 to 1/2, or to inf. The
 * range is cut at its kinks and poles, and each half of a stretch is written in the distance from its end. So a
 * kernel (b - s)^-α loses no digit near b, and a derivative may be taken under the integral sign.
 */
export function smoothPieces(whole: Piece, probe: Probe): Piece[] {
  const { operand, variable, from, to } = whole
  if (whole.isSmooth) return [whole]
  const order = compare(from, to, probe)
  if (order === 0) return []
  if (order > 0) return smoothPieces({ ...whole, operand: neg(operand), from: to, to: from }, probe)
  const found = gather(operand, variable, troublesOf).flatMap((part) => zerosOf(part, whole, probe))
  const inside = [...found, ...peaksOf(whole, probe), ...(isInfinite(from) && isInfinite(to) ? [ZERO] : [])]
    .filter((point) => compare(from, point, probe) < 0 && compare(point, to, probe) < 0)
    .sort((a, b) => compare(a, b, probe))
  const points = [from, ...inside.filter((point, k) => k === 0 || compare(inside[k - 1], point, probe) < 0), to]
  return points.slice(1).flatMap((end, k) => halves({ operand, variable, from: points[k], to: end }, probe))
}

/** The centres of Gaussians, which may be too narrow for any node of the quadrature to meet. */
function peaksOf({ operand, variable }: Piece, probe: Probe): Node[] {
  const exponents = gather(operand, variable, (node) =>
    node.kind === 'power' && equal(node.base, E) ? [node.exponent] : [],
  )
  const lines = exponents.flatMap((exponent) => asLine(differentiate(exponent, variable), variable) ?? [])
  return lines.filter(({ slope }) => probe.sign(slope) < 0).map(({ zero }) => zero)
}

function compare(a: Node, b: Node, probe: Probe): number {
  if (equal(a, b)) return 0
  if (isInfinite(a) || isInfinite(b)) return isInfinite(a) ? probe.sign(a) : -probe.sign(b)
  return probe.sign(sub(a, b))
}

function halves({ operand, variable, from, to }: Piece, probe: Probe): Piece[] {
  const name = freshName('v', [operand, from, to])
  const middle = isInfinite(to) ? add(from, ONE) : isInfinite(from) ? sub(to, ONE) : mul(HALF, add(from, to))
  // Not the very middle, where a switch that only touches zero is likely to.
  const inside = probe.with(
    variable,
    isInfinite(from) || isInfinite(to) ? middle : add(middle, mul(num(1, 73), sub(to, from))),
  )
  const smooth = takeBranches(operand, (part) => (dependsOn(part, variable) ? inside.sign(part) : 0))
  const beside = (end: Node, step: Node): Node =>
    sharpen(substitute(smooth, [[variable, add(end, mul(step, sym(name)))]]), name)
  if (isInfinite(from) || isInfinite(to))
    return [
      {
        operand: isInfinite(to) ? beside(from, ONE) : beside(to, neg(ONE)),
        variable: name,
        from: ZERO,
        to: INF,
        isSmooth: true,
      },
    ]
  const length = sub(to, from)
  return [beside(from, length), beside(to, neg(length))].map((half) => ({
    operand: mul(length, half),
    variable: name,
    from: ZERO,
    to: HALF,
    isSmooth: true,
  }))
}

function zerosOf(part: Node, { variable, from, to }: Piece, probe: Probe): Node[] {
  const line = asLine(part, variable)
  if (line) return probe.sign(line.slope) === 0 ? [] : [line.zero]
  const zeros = probe.ask((values) => signChanges(part, variable, evaluate(from, values), evaluate(to, values), values))
  if (zeros.length > 0) probe.round()
  return zeros.map((zero) => num(fromDecimal(String(zero))))
}

function signChanges(part: Node, variable: string, start: number, end: number, values: Values): number[] {
  const value = evaluatorAlong(part, variable, values)
  const place = (share: number): number => {
    if (Number.isFinite(end - start)) return start + share * (end - start)
    const stretch = share / (1 - share)
    return Number.isFinite(start) ? start + stretch : Number.isFinite(end) ? end - 1 / stretch : stretch - 1 / stretch
  }
  const points = Array.from({ length: SAMPLES + 1 }, (_, k) => place(1e-7 + (k / SAMPLES) * (1 - 3e-7)))
  const signs = points.map((x) => Math.sign(value(x)))
  return points.slice(1).flatMap((after, k) => {
    if (!(signs[k] * signs[k + 1] < 0)) return []
    let [low, high] = [points[k], after]
    for (let middle = (low + high) / 2; low < middle && middle < high; middle = (low + high) / 2) {
      if (Math.sign(value(middle)) === signs[k]) low = middle
      else high = middle
    }
    return [high]
  })
}
