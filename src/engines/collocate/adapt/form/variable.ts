/**
 * Doubles are dense only near 0, so the variable is changed until the likeliest singularity lies there: by a shift, by
 * a mirror if all operators are right-sided, and to the operators' scale if they share one that can be inverted.
 */
import { compileFunction } from '../../../../compile/compile.js'
import { LefflerError } from '../../../../error.js'
import {
  add,
  div,
  E,
  exp,
  isInfinite,
  mul,
  neg,
  ONE,
  pow,
  productOf,
  sub,
  sumOf,
  sym,
  TWO,
} from '../../../../expr/arithmetic.js'
import { call } from '../../../../expr/call.js'
import { differentiate } from '../../../../expr/differentiate.js'
import { evaluate } from '../../../../expr/evaluate.js'
import type { FractionalNode, Node, OperatorName, Side, UnknownNode } from '../../../../expr/node.js'
import { distinct } from '../../../../expr/node-map.js'
import { derivative, fractional, integral, unknown } from '../../../../expr/operators.js'
import { replace } from '../../../../expr/rebuild.js'
import { dependsOn, findAll, holdsUnknown } from '../../../../expr/search.js'
import { children, equal } from '../../../../expr/structure.js'
import { substitute } from '../../../../expr/substitute.js'
import { toText } from '../../../../expr/text.js'
import { samplesBetween } from '../../../../problem/orders.js'
import { held } from '../../operators.js'
import { terminalsIn } from './data.js'
import { type Restated, residualsOf, rewritten } from './restated.js'

/** The new variable keeps the name of the old. It is sign (scale - origin). */
interface Change {
  readonly variable: string
  readonly scale: Node
  readonly origin: Node
  readonly isMirror: boolean
  /** The old variable in terms of the new. */
  readonly old: Node
}

export function inBestVariable(form: Restated): Restated {
  const change = changeFor(form)
  if (!change) return form
  const { variable, isMirror, old } = change
  const moved = (node: Node): Node => changed(node, change, new Set([variable]))
  const place = (point: Node): Node => placeOf(point, change)
  const [from, to] = (isMirror ? [form.to, form.from] : [form.from, form.to]).map(place)
  const [toNew, toOld] = [place(sym(variable)), old].map((node) => compileFunction(node, [variable]))
  return {
    ...rewritten(form, moved),
    from,
    to,
    unknowns: form.unknowns.map((sought) => ({ ...sought, guess: sought.guess && moved(sought.guess) })),
    interfaces: form.interfaces.map(place),
    toNew,
    toOld,
  }
}

function changeFor(form: Restated): Change | undefined {
  const { variable, from, to } = form
  const x = sym(variable)
  const all = findAll(residualsOf(form), 'fractional')
  const operators = all.filter(holdsUnknown)
  for (const node of operators) checkScale(node, form)
  const scales = distinct(all.map((node) => (node.variable === variable ? node.scale : x)))
  if (scales.length === 1 && !equal(scales[0], x) && !isInfinite(from)) {
    const origin = substitute(scales[0], [[variable, from]])
    const old = inverseOf(scales[0], variable, add(x, origin))
    const returns = (node: Node): boolean =>
      samplesBetween(from, to).every((t) => {
        const back = evaluate(node, [[variable, evaluate(sub(scales[0], origin), [[variable, t]])]])
        return Math.abs(back - t) <= 1e-9 * (1 + Math.abs(t))
      })
    if (old && returns(old)) return { variable, scale: scales[0], origin, isMirror: false, old }
  }
  const terminals = terminalsIn(residualsOf(form))
  const [start, end] = [evaluate(from), evaluate(to)]
  const looksRight = terminals.includes(end) && !terminals.includes(start)
  if (!isInfinite(to) && (looksRight || isInfinite(from)) && scales.every((scale) => equal(scale, x)))
    return { variable, scale: x, origin: to, isMirror: true, old: sub(to, x) }
  if (isInfinite(from) || start === 0 || (start < 0 && end >= 0 && terminals.length === 0)) return undefined
  return { variable, scale: x, origin: from, isMirror: false, old: add(x, from) }
}

function checkScale({ scale, variable }: FractionalNode, { from, to }: Restated): void {
  if (equal(scale, sym(variable))) return
  const z = compileFunction(scale, [variable])
  const values = samplesBetween(from, to).map((x) => z(x))
  if (values.every((value, k) => Number.isFinite(value) && (k === 0 || value > values[k - 1]))) return
  throw new LefflerError('problem', `the scale ${toText(scale)} is not finite and rising; change it or the domain`)
}

/** Solves node = value for a variable that stands in it once. The result may be on the wrong branch. */
function inverseOf(node: Node, variable: string, value: Node): Node | undefined {
  if (node.kind === 'symbol') return value
  const [inner, second] = children(node).filter((child) => dependsOn(child, variable))
  if (!inner || second) return undefined
  const others = children(node).filter((child) => child !== inner)
  const solved = (result: Node): Node | undefined => inverseOf(inner, variable, result)
  if (node.kind === 'sum') return solved(sub(value, sumOf(others)))
  if (node.kind === 'product') return solved(div(value, productOf(others)))
  if (node.kind === 'power' && inner === node.base) return solved(pow(value, div(ONE, node.exponent)))
  if (node.kind === 'power') return solved(div(call('log', value), equal(node.base, E) ? ONE : call('log', node.base)))
  if (node.kind !== 'call') return undefined
  if (node.name === 'log') return solved(exp(value))
  const inverse = node.name in INVERSES ? INVERSES[node.name as keyof typeof INVERSES] : undefined
  return inverse && solved(call(inverse, value))
}

const INVERSES = { sin: 'asin', asin: 'sin', tan: 'atan', atan: 'tan', cos: 'acos' } as const

/** Hadamard's e^z as 1 + 2 e^(z/2) sinh(z/2), so that data in x - 1 keep their digits near the start. */
function withoutCancellation(old: Node): Node {
  if (old.kind !== 'power' || !equal(old.base, E) || old.exponent.kind !== 'symbol') return old
  const half = div(old.exponent, TWO)
  return add(ONE, mul(TWO, exp(half), call('sinh', half)))
}

/** The new variable at a value of the old. */
function placeOf(point: Node, { variable, scale, origin, isMirror }: Change): Node {
  if (isInfinite(point) && equal(scale, sym(variable))) return isMirror ? neg(point) : point
  if (isInfinite(point)) return point
  const distance = sub(substitute(scale, [[variable, point]]), origin)
  return isMirror ? neg(distance) : distance
}

/** Each of `names` stands for the new variable. */
function changed(root: Node, change: Change, names: ReadonlySet<string>): Node {
  const { variable, scale, origin, isMirror, old } = change
  const named = (node: Node, name: string): Node => substitute(node, [[variable, sym(name)]])
  const value = (node: Node, bound?: string): Node => changed(node, change, bound ? new Set([...names, bound]) : names)
  const place = (point: Node): Node => value(placeOf(point, change))
  const sided = (side: Side): Side => (isMirror && side !== 0 ? (-side as Side) : side)
  const stretch = (name: string): Node => named(differentiate(old, variable), name)
  const unknownOf = (node: UnknownNode): Node => {
    let result: Node = unknown(node.name, node.variables, { sides: node.sides.map(sided) })
    for (let k = 0; k < node.orders[0]; k++) result = div(differentiate(result, variable), stretch(variable))
    return substitute(result, [[variable, place(node.args[0])]])
  }
  const operatorOf = (node: FractionalNode): Node => {
    const [operand, order, weight] = [node.operand, node.order, node.weight].map((part) => value(part, node.variable))
    const [from, to] = (isMirror ? [node.to, node.from] : [node.from, node.to]).map(place)
    const isOwn = equal(node.scale, named(scale, node.variable))
    const name = isMirror ? mirrored(node.name) : node.name
    return fractional({
      ...node,
      name,
      operand,
      order,
      weight,
      from,
      to,
      scale: isOwn ? sym(node.variable) : value(node.scale),
    })
  }
  return replace(root, (node) => {
    const scaled = [...names].find((name) => equal(node, named(scale, name)))
    if (scaled) return isMirror ? sub(origin, sym(scaled)) : add(origin, sym(scaled))
    switch (node.kind) {
      case 'symbol':
        return names.has(node.name) ? named(withoutCancellation(old), node.name) : node
      case 'unknown':
        return unknownOf(node)
      case 'derivative': {
        let result = value(node.operand)
        for (let k = 0; k < node.order; k++) result = div(derivative(result, node.variable), stretch(node.variable))
        return result
      }
      case 'fractional':
        return operatorOf(node)
      case 'at':
        return held(value(node.operand, node.variable), node.variable, place(node.point), sided(node.side))
      case 'integral': {
        if (!findAll(node.operand, 'unknown').some((part) => dependsOn(part, node.variable))) return undefined
        const [from, to] = (isMirror ? [node.to, node.from] : [node.from, node.to]).map(place)
        const operand = mul(value(node.operand, node.variable), isMirror ? ONE : stretch(node.variable))
        return integral(operand, node.variable, from, to)
      }
      default:
        return undefined
    }
  })
}

function mirrored(name: OperatorName): OperatorName {
  const pairs = [
    ['caputo', 'caputo_right'],
    ['rl', 'rl_right'],
    ['fracint', 'fracint_right'],
  ] as const
  return pairs.find((pair) => pair.some((member) => member === name))?.find((member) => member !== name) ?? name
}
