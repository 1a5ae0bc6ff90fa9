import { LefflerError } from '../../error.js'
import { Assumptions } from '../algebra/assumptions.js'
import { differentiate } from '../calculus/differentiate.js'
import { type StandardForm, standardForm } from '../calculus/standard-form.js'
import type { DerivativeNode, FractionalNode, Node, TransformNode } from '../node.js'
import { toText } from '../printing/text.js'
import {
  add,
  div,
  exp,
  HALF,
  INF,
  isInfinite,
  isOne,
  mul,
  neg,
  num,
  ONE,
  PI,
  pow,
  sub,
  sym,
  TWO,
  ZERO,
} from '../tree/arithmetic.js'
import { call } from '../tree/call.js'
import { integral } from '../tree/operators.js'
import { freshName } from '../tree/search.js'
import { substitute } from '../tree/substitute.js'
import { evaluate } from '../values/evaluate.js'
import { type Piece, smoothPieces } from './pieces.js'
import type { Probe } from './probe.js'

/** Operators as sums of ordinary integrals, by their definitions. No table of closed forms is used. */

/** Below this order, an integral's kernel is nearly a spike, and the operand's last value is taken out first. */
const SPIKE = 1e-4

const mapOperands = (pieces: readonly Piece[], change: (operand: Node) => Node): Piece[] =>
  pieces.map((piece) => ({ ...piece, operand: change(piece.operand) }))

const asPiece = (value: Node): Piece => ({ operand: value, variable: freshName('v', [value]), from: ZERO, to: ONE })

/**
 * Integrals whose sum is the node, near the probe's values; undefined for a node that is no integral. With
 * `distance`, a one-sided operator is taken at that distance from its terminal.
 */
export function unfold(node: Node, probe: Probe, distance?: Node): Piece[] | undefined {
  if (node.kind === 'integral') return [node]
  if (node.kind === 'transform') return unfoldTransform(node)
  if (node.kind === 'derivative') return unfoldDerivative(node, probe)
  if (node.kind !== 'fractional') return undefined
  if (node.name === 'riesz') return unfoldRiesz(node, probe)
  const form = standardForm(node, new Assumptions())
  const frame = form ? standardFrame(form) : scaledFrame(node)
  const point = distance ?? frame.point
  const name = freshName('T', [node, frame.operand])
  const pieces = oneSided(node, frame, name, probe.with(name, point))
  const restore = (part: Node): Node => substitute(part, [[name, point]])
  return pieces.map((piece) => ({ ...piece, operand: div(restore(piece.operand), node.weight), to: restore(piece.to) }))
}

/** An inverse would need a contour to the right of all singularities, and nothing says where those are. */
function unfoldTransform(node: TransformNode): Piece[] {
  if (node.name === 'ilaplace')
    throw new LefflerError(
      'unsupported',
      `${toText(node)} has no value here; it takes a point above 0, and a transform whose inverse has a closed form`,
    )
  const time = sym(freshName(node.variable, [node]))
  const operand = mul(exp(neg(mul(node.point, time))), substitute(node.operand, [[node.variable, time]]))
  return [{ operand, variable: time.name, from: ZERO, to: INF }]
}

function unfoldDerivative({ operand, variable, order }: DerivativeNode, probe: Probe): Piece[] | undefined {
  const pieces = unfold(operand, probe)?.flatMap((piece) => smoothPieces(piece, probe))
  return pieces && mapOperands(pieces, (part) => differentiate(part, variable, order))
}

function unfoldRiesz(node: FractionalNode, probe: Probe): Piece[] {
  const { operand, variable, order, from, to } = node
  if (probe.sign(sub(order, ONE)) !== 0) {
    const sides = (['rl', 'rl_right'] as const).flatMap((name) => unfold({ ...node, name }, probe) ?? [])
    return mapOperands(sides, (part) => div(neg(part), mul(TWO, call('cos', mul(HALF, PI, order)))))
  }
  // At order 1 the cosine vanishes, and the limit has a logarithmic kernel.
  const past = sym(freshName('s', [node]))
  const kernel = div(call('log', call('abs', sub(sym(variable), past))), neg(PI))
  const whole = { operand: mul(kernel, substitute(operand, [[variable, past]])), variable: past.name, from, to }
  return mapOperands(smoothPieces(whole, probe), (part) => differentiate(part, variable, 2))
}

/** The variable in which a one-sided operator is integrated, and how its scale z looks there. */
interface Frame extends Pick<StandardForm, 'name' | 'operand' | 'variable' | 'from' | 'position'> {
  readonly point: Node
  /** z' at a point. */
  slope(at: Node): Node
}

const standardFrame = (form: StandardForm): Frame => ({ ...form, point: form.distance, slope: () => ONE })

function scaledFrame(node: FractionalNode): Frame {
  const position = sym(freshName('s', [node]))
  const slope = differentiate(node.scale, node.variable)
  return {
    name: node.name as Frame['name'],
    operand: substitute(mul(node.weight, node.operand), [[node.variable, position]]),
    variable: position.name,
    from: node.from,
    position,
    point: sym(node.variable),
    slope: (at) => substitute(slope, [[node.variable, at]]),
  }
}

function oneSided(node: FractionalNode, frame: Frame, name: string, probe: Probe): Piece[] {
  const { operand, variable, from, position, slope } = frame
  const [now, past] = [sym(name), sym(variable)]
  // z(T) - z(s) is T - s times the mean slope, which does not cancel.
  const share = sym(freshName('r', [node, now, past]))
  const meanSlope = isOne(slope(past))
    ? ONE
    : integral(slope(add(past, mul(share, sub(now, past)))), share.name, ZERO, ONE)
  const convolve = (kernel: Node, f: Node): Piece => ({ operand: mul(kernel, f, slope(past)), variable, from, to: now })
  const inScale = (f: Node, along: string, count: number): Node =>
    count === 0 ? f : inScale(div(differentiate(f, along), slope(sym(along))), along, count - 1)

  const moments = { current: sym(node.variable), past: position, lag: sub(now, past) }
  const order = substitute(node.order, [[node.variable, moments[node.orderAt]]])
  if (frame.name === 'cf' || frame.name === 'abc') {
    const rate = neg(div(order, sub(ONE, order)))
    const kernel =
      frame.name === 'cf'
        ? exp(mul(rate, sub(now, past)))
        : call('ml', order, ONE, ONE, mul(rate, pow(sub(now, past), order)))
    return [convolve(div(kernel, sub(ONE, order)), inScale(operand, variable, 1))]
  }
  const midway = probe.with(variable, isInfinite(from) ? sub(now, ONE) : mul(HALF, add(from, now)))
  const count = frame.name === 'fracint' ? 0 : midway.ask((values) => Math.ceil(evaluate(order, values)))
  const power = frame.name === 'fracint' ? order : sub(num(count), order)
  if (midway.sign(power) === 0) return [asPiece(substitute(inScale(operand, variable, count), [[variable, now]]))]
  const kernel = div(mul(pow(sub(now, past), sub(power, ONE)), pow(meanSlope, sub(power, ONE))), call('gamma', power))
  const integrate = (f: Node): Piece[] => {
    const isSpike =
      isOne(meanSlope) && !isInfinite(from) && node.orderAt === 'current' && probe.sign(sub(power, num(SPIKE))) < 0
    if (!isSpike) return [convolve(kernel, f)]
    const last = substitute(f, [[variable, now]])
    return [
      convolve(kernel, sub(f, last)),
      asPiece(div(mul(last, pow(sub(now, from), power)), call('gamma', add(power, ONE)))),
    ]
  }
  if (frame.name !== 'rl') return integrate(inScale(operand, variable, count))
  const pieces = integrate(operand).flatMap((piece) => smoothPieces(piece, probe))
  return mapOperands(pieces, (part) => inScale(part, name, count))
}
