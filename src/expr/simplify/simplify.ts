import { PRODUCTS_TO_SUMS, TO_COSINES, TO_EXPONENTIALS, TO_FEWER_FUNCTIONS } from '../../../rules/forms.js'
import { IDENTITIES } from '../../../rules/identities.js'
import { LefflerError, unlessRefused } from '../../error.js'
import { Assumptions } from '../algebra/assumptions.js'
import { expand, expandIfSmall, MOST_TERMS_TRIED, termsExpected } from '../algebra/expand.js'
import { closeOperators } from '../calculus/close.js'
import { isAtPole } from '../calculus/limit.js'
import { closeByProposals } from '../calculus/proposed.js'
import type { Node } from '../node.js'
import { toText } from '../printing/text.js'
import { rewrite } from '../rewrite/rewrite.js'
import { mapChildrenUnder, memoised } from '../rewrite/scopes.js'
import { factorsOf, isZero, productOf, termsOf, wholeValue } from '../tree/arithmetic.js'
import { findCalls, walk } from '../tree/search.js'
import { equal } from '../tree/structure.js'
import { asFraction, isZeroFraction } from './fraction.js'
import { alignRecurrences } from './recurrences.js'

/** Another form must be shorter by this factor to replace a sum of plain terms, which is easier to read. */
const WORTHWHILE = 0.8

/** A form that is this many times longer than the best is not worth the rules. */
const HOPELESS = 5

/** In characters. It makes a fraction in lowest terms win, though it may be a little longer. */
const DEGREE_COST = 6

/**
 * Operators in closed form where a rule gives one, special values put in, and each sum and product in the shortest
 * of a few forms. The result has the same value wherever both have one and the assumptions hold.
 */
export function simplify(node: Node, assumptions = new Assumptions()): Node {
  const closed = closeByProposals(closeOperators(withoutPoles(node), assumptions, shorten), assumptions)
  return withoutPoles(shorten(closed, assumptions))
}

/** 1/Γ is zero at a pole of Γ, and that zero must not hide another pole beside it. */
function withoutPoles(root: Node): Node {
  walk(root, (node) => {
    if (node.kind === 'call' && isAtPole(node))
      throw new LefflerError('problem', `${toText(node)} is at a pole; check its argument`)
    return !(
      node.kind === 'power' &&
      node.base.kind === 'call' &&
      node.base.name === 'gamma' &&
      (wholeValue(node.exponent) ?? 0) < 0
    )
  })
  return root
}

/** `simplify`, but for the operators. */
export function shorten(root: Node, assumptions = new Assumptions()): Node {
  const visit = memoised((given, known) => {
    const parts = mapChildrenUnder(given, known, visit)
    const node = parts === given ? given : rewrite(parts, IDENTITIES, known)
    return node.kind === 'sum' || node.kind === 'product' ? shortestForm(node, known) : node
  })
  return visit(rewrite(root, IDENTITIES, assumptions), assumptions)
}

function shortestForm(node: Node, assumptions: Assumptions): Node {
  const cost = (form: Node): number =>
    toText(form).length * (form.kind === 'sum' && node.kind === 'sum' ? WORTHWHILE : 1) +
    DEGREE_COST * degreeBelow(form)
  let [best, least] = [node, cost(node)]
  for (const make of otherForms(node, assumptions)) {
    // A form that passes a limit, or divides by a hidden zero, is no candidate.
    const raw = unlessRefused(make)
    const form = raw && cost(raw) < HOPELESS * least && unlessRefused(() => rewrite(raw, IDENTITIES, assumptions))
    if (form && cost(form) < least) [best, least] = [form, cost(form)]
  }
  return best
}

/** The degree of the sums in the denominators. */
function degreeBelow(node: Node): number {
  const degree = (part: Node): number => {
    if (part.kind === 'sum') return Math.max(...part.terms.map(degree))
    if (part.kind === 'product') return part.factors.reduce((total, factor) => total + degree(factor), 0)
    if (part.kind === 'power') return degree(part.base) * Math.abs(wholeValue(part.exponent) ?? 1)
    return part.kind === 'number' ? 0 : 1
  }
  const isBelow = (factor: Node): boolean =>
    factor.kind === 'power' && factor.base.kind === 'sum' && (wholeValue(factor.exponent) ?? 0) < 0
  return termsOf(node).reduce((total, term) => total + degree(productOf(factorsOf(term).filter(isBelow))), 0)
}

function otherForms(node: Node, assumptions: Assumptions): (() => Node)[] {
  if (termsExpected(node) > MOST_TERMS_TRIED) return []
  const aligned = alignRecurrences(rewrite(node, TO_FEWER_FUNCTIONS, assumptions))
  const sources = equal(aligned, node) || termsExpected(aligned) > MOST_TERMS_TRIED ? [node] : [node, aligned]
  const forms = sources.flatMap((source) => [() => expand(source), () => asFraction(source)])
  if (
    findCalls(node, 'sin', 'cos', 'tan', 'sinh', 'cosh', 'tanh').length > 0 &&
    termsExpected(aligned) < MOST_TERMS_TRIED / 20
  )
    forms.push(
      () => asFraction(aligned, true),
      () => asFraction(rewrite(aligned, TO_COSINES, assumptions)),
      () => linearise(node, assumptions),
    )
  return forms
}

/** A few rounds of turning products of sines and cosines into sums. */
function linearise(root: Node, assumptions: Assumptions): Node {
  let node = root
  for (let round = 0; round < 3; round++) node = expandIfSmall(rewrite(node, PRODUCTS_TO_SUMS, assumptions))
  return node
}

/** True if the node is proved to be zero. It tries harder than `simplify`, through forms that nobody would print. */
export function vanishes(root: Node, assumptions = new Assumptions()): boolean {
  const steps: ((node: Node) => Node)[] = [
    (node) => rewrite(expand(rewrite(node, IDENTITIES, assumptions)), IDENTITIES, assumptions),
    (node) => alignRecurrences(expand(rewrite(node, TO_FEWER_FUNCTIONS, assumptions))),
    (node) => alignRecurrences(expand(rewrite(node, IDENTITIES, assumptions))),
    (node) => expand(rewrite(node, TO_EXPONENTIALS, assumptions)),
  ]
  let node: Node | undefined = root
  for (const step of steps) {
    const before: Node = node
    node = unlessRefused(() => step(before))
    if (!node) return false
    const after = node
    if (isZero(after) || unlessRefused(() => isZeroFraction(after))) return true
  }
  return false
}
