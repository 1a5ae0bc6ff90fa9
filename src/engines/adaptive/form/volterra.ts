import { compileFunction } from '../../../compile/compile.js'
import { LefflerError } from '../../../error.js'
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
  neg,
  num,
  ONE,
  pow,
  sub,
  sumOf,
  sym,
  wholeValue,
  ZERO,
} from '../../../expr/arithmetic.js'
import { call } from '../../../expr/call.js'
import { differentiate } from '../../../expr/differentiate.js'
import { evaluate } from '../../../expr/evaluate.js'
import type { IntegralNode, Node } from '../../../expr/node.js'
import { NodeMap } from '../../../expr/node-map.js'
import { dependsOn, findAll, freeSymbols, holdsUnknown } from '../../../expr/search.js'
import { equal } from '../../../expr/structure.js'
import { substitute, substituteUnknowns } from '../../../expr/substitute.js'
import { toText } from '../../../expr/text.js'
import { separateTerms } from '../../../problem/terms.js'
import { tanhSinh } from '../../../special/tanh-sinh.js'
import { IntegrandLink } from '../links/integrand.js'
import { affineIn, collectAffine } from './affine.js'
import type { Signal } from './circuit.js'
import { compileKernel, inLag, kernelIntegral, LAG, SOURCE } from './kernel.js'
import type { Translation } from './translate.js'
import { unsupported } from './unsupported.js'

/** outer(t) kernel(t, s) inner(s). Only the kernel is free of unknowns. */
interface Part {
  readonly outer: Node
  readonly kernel: Node
  readonly inner: Node
}

const MOST_PARTS = 64

/** An integral over the past, as a formula in signals. */
export function volterra(translation: Translation, node: IntegralNode): Node {
  const { clock } = translation
  const time = sym(clock.name)
  if (equal(node.from, time) && !equal(node.to, time))
    return neg(volterra(translation, { ...node, from: node.to, to: node.from }))
  if (!equal(node.from, clock.from) || !equal(node.to, time)) return overWindow(translation, node)
  const integrand = integrandOf(node, clock.name)
  const parts = partsOf(integrand, clock.name)
  if (!parts) return integrandIntegral(translation, integrand, node)
  const grouped = new NodeMap<NodeMap<Node[]>>()
  for (const { outer, kernel, inner } of parts)
    grouped
      .obtain(kernel, () => new NodeMap())
      .obtain(outer, () => [])
      .push(inner)
  const terms = [...grouped].flatMap(([kernel, byOuter]) =>
    [...byOuter].map(([outer, inners]) => {
      const source = mul(substitute(sumOf(inners), [[SOURCE.name, time]]), isOne(kernel) ? stretch(translation) : ONE)
      return mul(
        translation.formula(outer),
        convolved(translation, inLag(kernel, clock), translation.signal(source), node),
      )
    }),
  )
  return sumOf(terms)
}

/** The integral of g(s) between other limits has the derivative g(to) to' - g(from) from'. */
function overWindow(translation: Translation, node: IntegralNode): Node {
  const { clock, circuit, problem } = translation
  const { name, start } = clock
  const integrand = integrandOf(node, name)
  const parts = partsOf(integrand, name)
  if (!parts?.every(({ kernel }) => isOne(kernel)) || holdsUnknown(node.from) || holdsUnknown(node.to))
    throw unsupported(node, `let it run from the start to ${name}`)
  const window = (inner: Node): Node => {
    const [from, to] = [node.from, node.to].map((limit) => evaluate(limit, [[name, start]]))
    const past = substituteUnknowns(inner, problem.histories)
    if (from !== to && holdsUnknown(past))
      throw new LefflerError('problem', `${toText(node)} reaches before the start; give a history for its unknowns`)
    const { value, error } = tanhSinh(from === to ? () => 0 : compileFunction(past, [SOURCE.name]), from, to)
    if (!(error <= 1e-13 * Math.max(1, Math.abs(value))))
      throw unsupported(node, 'split it where its integrand is not smooth')
    const atLimit = (limit: Node): Node =>
      dependsOn(limit, name) ? mul(substitute(inner, [[SOURCE.name, limit]]), differentiate(limit, name)) : ZERO
    const slope = mul(sub(atLimit(node.to), atLimit(node.from)), stretch(translation))
    return isZero(slope) ? num(value) : circuit.integral(translation.signal(slope), 1, value, toText(node)).symbol
  }
  return sumOf(parts.map(({ outer, inner }) => mul(translation.formula(outer), window(inner))))
}

/** An integrand that does not split is evaluated anew, from the stored past of its terms, for every time. */
function integrandIntegral(translation: Translation, integrand: Node, node: IntegralNode): Node {
  const { clock, circuit } = translation
  const { terms, slots, formulas } = separateTerms([integrand])
  const isPast = terms.map((term) => dependsOn(term, SOURCE.name))
  if (clock.isScaled || terms.some((term, k) => isPast[k] && dependsOn(term, clock.name)))
    throw unsupported(node, 'write its integrand as a kernel times a function of the unknowns')
  const sources = terms.map((term) => translation.signal(substitute(term, [[SOURCE.name, sym(clock.name)]])))
  const kernel = compileKernel(inLag(formulas[0], clock), clock, slots)
  const signal = circuit.linked(
    sources,
    (nodes, inputs, target, accuracy) => new IntegrandLink(nodes, { ...kernel, inputs, isPast, target }, accuracy),
  )
  signal.watchedAs = toText(node)
  return signal.symbol
}

/** dt over the step of the clock. */
function stretch({ clock }: Translation): Node {
  return div(ONE, differentiate(clock.scale, clock.name))
}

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

/** A power of the lag is a fractional integral, and an exponential one more equation; neither needs the stored past. */
function convolved(translation: Translation, kernel: Node, source: Signal, term: IntegralNode): Node {
  const { circuit, clock } = translation
  const name = toText(term)
  if (isOne(kernel)) return circuit.integral(source, 1, 0, name).symbol
  const form = clock.isScaled ? undefined : powerAndRate(kernel)
  if (form && !(evaluate(form.power) > -1))
    throw new LefflerError('problem', `${name} diverges at its upper limit; keep the power of its kernel above -1`)
  if (form && isZero(form.rate)) {
    const order = add(form.power, ONE)
    return mul(form.factor, call('gamma', order), circuit.integral(source, evaluate(order), 0, name).symbol)
  }
  if (!form || !isZero(form.power)) {
    const formula = kernelIntegral(translation, kernel, source, term)
    circuit.signalOf(formula).watchedAs = name
    return formula
  }
  const slope = circuit.unknown()
  const memory = circuit.integral(slope, 1, 0, name)
  circuit.equations.push(sub(slope.symbol, add(mul(form.rate, memory.symbol), source.symbol)))
  return mul(form.factor, memory.symbol)
}

/** The kernel as factor lag^power exp(rate lag), if it is that. */
export function powerAndRate(kernel: Node): { factor: Node; power: Node; rate: Node } | undefined {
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
