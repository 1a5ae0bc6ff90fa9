import { LefflerError } from '../../../../error.js'
import type { IntegralNode, Node } from '../../../../expr/node.js'
import { toText } from '../../../../expr/printing/text.js'
import {
  add,
  asPower,
  div,
  E,
  exp,
  factorsOf,
  isOne,
  isZero,
  mul,
  ONE,
  pow,
  sub,
  sumOf,
  sym,
  wholeValue,
  ZERO,
} from '../../../../expr/tree/arithmetic.js'
import { call } from '../../../../expr/tree/call.js'
import { NodeMap } from '../../../../expr/tree/node-map.js'
import { dependsOn, findAll, freeSymbols, holdsUnknown } from '../../../../expr/tree/search.js'
import { equal } from '../../../../expr/tree/structure.js'
import { substitute } from '../../../../expr/tree/substitute.js'
import { evaluate } from '../../../../expr/values/evaluate.js'
import { affineIn, collectAffine } from '../affine.js'
import { inLag, LAG, SOURCE } from './kernel.js'
import type { Past } from './past.js'

/** outer(t) kernel(t, s) inner(s). Only the kernel is free of unknowns. */
interface Part {
  readonly outer: Node
  readonly kernel: Node
  readonly inner: Node
}

const MOST_PARTS = 64

/** The integrand in `SOURCE`, turned round if the unknowns run backwards in it, as in k(s) y(t - s). */
export function integrandOf({ operand, variable, from, to }: IntegralNode, time: string): Node {
  const runsBackwards = findAll(operand, 'unknown').some(
    ({ args }) => dependsOn(args[0], variable) && dependsOn(args[0], time),
  )
  if (!runsBackwards) return substitute(operand, [[variable, SOURCE]])
  return collectAffine(substitute(operand, [[variable, sub(add(from, to), SOURCE)]]), [time, SOURCE.name])
}

/** The integrand as a sum of parts; undefined where it binds the unknowns' past to t, as sin(t y(s)) does. */
export function partsOf(node: Node, time: string): Part[] | undefined {
  if (!dependsOn(node, SOURCE.name)) return [{ outer: node, kernel: ONE, inner: ONE }]
  if (!dependsOn(node, time)) return [{ outer: ONE, kernel: ONE, inner: node }]
  if (!holdsUnknown(node) && node.kind !== 'product') return [{ outer: ONE, kernel: node, inner: ONE }]
  const pieces = node.kind === 'sum' ? node.terms : splitFactors(node)
  const lists = pieces?.map((piece) => partsOf(piece, time))
  if (!lists?.every((list) => list !== undefined)) return undefined
  if (node.kind === 'sum') return lists.flat()
  if (lists.reduce((count, list) => count * list.length, 1) > MOST_PARTS) return undefined
  return lists.reduce((all, list) =>
    all.flatMap((a) =>
      list.map((b) => ({
        outer: mul(a.outer, b.outer),
        kernel: mul(a.kernel, b.kernel),
        inner: mul(a.inner, b.inner),
      })),
    ),
  )
}

function splitFactors(node: Node): readonly Node[] | undefined {
  if (node.kind !== 'power') return node.kind === 'product' ? node.factors : undefined
  const { base, exponent } = node
  if (equal(base, E) && exponent.kind === 'sum') {
    const known = exponent.terms.filter((term) => !holdsUnknown(term))
    return [exp(sumOf(known)), ...exponent.terms.filter(holdsUnknown).map(exp)]
  }
  const count = wholeValue(exponent) ?? 0
  return count > 1 && count < MOST_PARTS ? Array.from({ length: count }, () => base) : undefined
}

/** The sum of the integrals of these parts from the start. Those with one kernel and one outer factor share a memory. */
export function ofParts(past: Past, parts: readonly Part[], term: IntegralNode): Node {
  const { clock } = past
  const grouped = new NodeMap<NodeMap<Node[]>>()
  for (const { outer, kernel, inner } of parts)
    grouped
      .obtain(kernel, () => new NodeMap())
      .obtain(outer, () => [])
      .push(inner)
  const terms = [...grouped].flatMap(([kernel, byOuter]) =>
    [...byOuter].map(([outer, inners]) => {
      const inner = substitute(sumOf(inners), [[SOURCE.name, sym(clock.name)]])
      const source = past.formula(isOne(kernel) ? div(inner, clock.pace) : inner)
      return mul(past.formula(outer), convolved(past, inLag(kernel, clock), source, term))
    }),
  )
  return sumOf(terms)
}

/** A power of the lag is a fractional integral, and an exponential a single state; neither needs the stored past. */
function convolved(past: Past, kernel: Node, source: Node, term: IntegralNode): Node {
  const name = toText(term)
  if (isOne(kernel)) return past.integral(source, 1, name)
  const form = past.clock.isScaled ? undefined : powerAndRate(kernel)
  if (form && !(evaluate(form.power) > -1))
    throw new LefflerError('problem', `${name} diverges at its upper limit; keep the power of its kernel above -1`)
  if (form && isZero(form.rate)) {
    const order = add(form.power, ONE)
    return mul(form.factor, call('gamma', order), past.integral(source, evaluate(order), name))
  }
  if (form && isZero(form.power)) return mul(form.factor, past.exponentialIntegral(source, form.rate, name))
  return past.kernelIntegral(source, kernel, term, name)
}

/** The kernel as factor lag^power exp(rate lag), if it is that. */
function powerAndRate(kernel: Node): { factor: Node; power: Node; rate: Node } | undefined {
  let [factor, power, rate]: Node[] = [ONE, ZERO, ZERO]
  for (const part of factorsOf(kernel)) {
    const { base, exponent } = asPower(part)
    const line = affineIn(equal(base, E) ? exponent : base, [LAG.name])
    if (freeSymbols(part).size === 0) factor = mul(factor, part)
    else if (line && equal(base, E)) [factor, rate] = [mul(factor, exp(line.constant)), add(rate, line.slopes[0])]
    else if (line && isZero(line.constant) && freeSymbols(exponent).size === 0)
      [factor, power] = [mul(factor, pow(line.slopes[0], exponent)), add(power, exponent)]
    else return undefined
  }
  return { factor, power, rate }
}
