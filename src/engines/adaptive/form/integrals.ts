/** The integrals of a problem in one variable. */
import { compileFunction } from '../../../compile/compile.js'
import { LefflerError } from '../../../error.js'
import { differentiate } from '../../../expr/calculus/differentiate.js'
import type { IntegralNode, Node } from '../../../expr/node.js'
import { toText } from '../../../expr/printing/text.js'
import { div, isOne, isZero, mul, neg, num, sub, sumOf, sym, ZERO } from '../../../expr/tree/arithmetic.js'
import { dependsOn, holdsUnknown } from '../../../expr/tree/search.js'
import { equal } from '../../../expr/tree/structure.js'
import { substitute, substituteUnknowns } from '../../../expr/tree/substitute.js'
import { evaluate } from '../../../expr/values/evaluate.js'
import { separateTerms } from '../../../problem/forms/terms.js'
import { tanhSinh } from '../../../special/tanh-sinh.js'
import { IntegrandLink } from '../links/integrand.js'
import { compileKernel, inLag, SOURCE } from './terms/kernel.js'
import { integrandOf, ofParts, partsOf } from './terms/volterra.js'
import type { Translation } from './translate.js'
import { unsupported } from './unsupported.js'

/** An integral over the past, as a formula in signals. */
export function ofIntegral(translation: Translation, node: IntegralNode): Node {
  const { clock } = translation
  const time = sym(clock.name)
  if (equal(node.from, time) && !equal(node.to, time))
    return neg(ofIntegral(translation, { ...node, from: node.to, to: node.from }))
  if (!equal(node.from, clock.from) || !equal(node.to, time)) return overWindow(translation, node)
  const integrand = integrandOf(node, clock.name)
  const parts = partsOf(integrand, clock.name)
  return parts ? ofParts(translation, parts, node) : integrandIntegral(translation, integrand, node)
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
    const slope = div(sub(atLimit(node.to), atLimit(node.from)), clock.pace)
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
  const sources = terms.map((term) => translation.formula(substitute(term, [[SOURCE.name, sym(clock.name)]])))
  const kernel = compileKernel(inLag(formulas[0], clock), clock, slots)
  const signal = circuit.linked(
    sources,
    (nodes, { sources: inputs, targets: [target] }, accuracy) =>
      new IntegrandLink(nodes, { ...kernel, inputs, isPast, target }, accuracy),
  )
  signal.watchedAs = toText(node)
  return signal.symbol
}
