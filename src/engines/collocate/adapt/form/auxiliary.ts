/** New unknowns for quantities that the problem takes to be continuous, and that a polynomial's would not be. */

import type { FractionalNode, Node } from '../../../../expr/node.js'
import { num, sub, wholeValue } from '../../../../expr/tree/arithmetic.js'
import {
  fractional,
  isIntegralOperator,
  isRightSided,
  signedOrder,
  terminalOf,
  unknown,
} from '../../../../expr/tree/operators.js'
import { replace } from '../../../../expr/tree/rebuild.js'
import { findAll, freeSymbols, holdsUnknown } from '../../../../expr/tree/search.js'
import { equal } from '../../../../expr/tree/structure.js'
import { substitute } from '../../../../expr/tree/substitute.js'
import { evaluate } from '../../../../expr/values/evaluate.js'
import { termsIn } from '../../../../problem/forms/terms.js'
import { conditionsFor, largestOrder, occurrencesIn } from '../../../../problem/traits/orders.js'
import { breaksAlong, isJump } from '../../sampling/integrand.js'
import { scaledDerivative } from './integrals.js'
import { type Restated, residualsOf, rewritten } from './restated.js'

/** Gives each unknown the number of conditions that its highest derivative needs. */
export function withOrders(form: Restated): Restated {
  const { variable, from, to } = form
  const domain = [{ name: variable, from, to, periodic: false }]
  const all = occurrencesIn(
    form.equations.map(({ residual }) => residual),
    variable,
  )
  const unknowns = form.unknowns.map((sought) => {
    const own = all.filter(({ unknown }) => unknown === sought.name)
    const isTwoSided = own.some(({ looksLeft }) => looksLeft) && own.some(({ looksRight }) => looksRight)
    const orders = own.map(({ order, ranges }) => conditionsFor(largestOrder(order, domain, ranges) ?? 0))
    return { ...sought, order: Math.max(isTwoSided ? 2 : 0, ...orders) }
  })
  return { ...form, unknowns }
}

/**
 * - An operator inside a derivative, as in caputo(caputo(u)), has conditions of its own.
 * - So has the flux in diff(k u', x), if k jumps.
 * - A condition such as fracint(u, x, 1/2)(0) = 1 is met only by an unbounded u, but that integral itself is smooth.
 */
export function withAuxiliaries(given: Restated): Restated {
  let form = given
  for (let inner = innerOperand(form); inner; inner = innerOperand(form)) {
    const definition = inner
    form = withUnknown(form, definition, (node, added) => (equal(node, definition) ? added : undefined))
  }
  for (const operator of operatorsAtTerminals(form)) {
    if (!operatorsAtTerminals(form).some((other) => equal(other, operator))) continue
    const order = signedOrder(operator)
    const name = isRightSided(operator.name) ? 'fracint_right' : 'fracint'
    const base = fractional({ ...operator, name, order: sub(num(conditionsFor(evaluate(order))), order) })
    form = withUnknown(form, base, (node, added) => derivativeOfBase(node, base, added))
  }
  return form
}

/** `standIn` gives what a node is in terms of the new unknown. No name of the user's can clash with that. */
function withUnknown(
  form: Restated,
  definition: Node,
  standIn: (node: Node, added: Node) => Node | undefined,
): Restated {
  const { variable } = form
  const name = `#${form.unknowns.length}`
  const added = unknown(name, [variable])
  const change = (root: Node): Node =>
    replace(root, (node) => {
      const value = node.kind === 'at' ? standIn(node.operand, added) : standIn(node, added)
      if (!value || node.kind !== 'at') return value
      return replace(substitute(value, [[variable, node.point]]), (part) =>
        part.kind === 'unknown' ? unknown(name, [variable], { ...part, sides: [node.side] }) : undefined,
      )
    })
  const changed = rewritten(form, change)
  return {
    ...changed,
    unknowns: [...form.unknowns, { name, order: 0, isAuxiliary: true, definition }],
    equations: [...changed.equations, { residual: sub(added, definition), span: form.equations[0].span }],
  }
}

function innerOperand({ equations, variable }: Restated): Node | undefined {
  const residuals = equations.map(({ residual }) => residual)
  const fractionals = findAll(residuals, 'fractional').filter(({ name }) => !isIntegralOperator(name))
  for (const { operand, kind } of [...fractionals, ...findAll(residuals, 'derivative')]) {
    if (![...freeSymbols(operand)].every((name) => name === variable) || !holdsUnknown(operand)) continue
    if (kind === 'derivative' && operand.kind === 'fractional') continue
    const inner = termsIn(operand).find((term) => term.kind === 'fractional' && !isIntegralOperator(term.name))
    if (inner) return inner
    if (kind === 'derivative' && breaksAlong(operand, variable).some(isJump)) return operand
  }
  return undefined
}

const isOfIntegralFamily = ({ name }: FractionalNode): boolean => name.startsWith('rl') || isIntegralOperator(name)

/** The Riemann-Liouville operators that a condition takes at their own terminal. */
function operatorsAtTerminals(form: Restated): FractionalNode[] {
  return findAll(residualsOf(form), 'at').flatMap(({ operand, point }) => {
    const isPlain =
      operand.kind === 'fractional' && isOfIntegralFamily(operand) && freeSymbols(operand.order).size === 0
    return isPlain && holdsUnknown(operand) && equal(point, terminalOf(operand)) ? [operand] : []
  })
}

/** An operator that is the base followed by whole derivatives (in its scale, and with its weight), as those. */
function derivativeOfBase(node: Node, base: Node, added: Node): Node | undefined {
  if (node.kind !== 'fractional' || base.kind !== 'fractional' || !isOfIntegralFamily(node)) return undefined
  const count = wholeValue(sub(signedOrder(node), signedOrder(base))) ?? -1
  const isAlike =
    isRightSided(node.name) === isRightSided(base.name) &&
    equal(fractional({ ...node, name: base.name, order: base.order }), base)
  if (count < 0 || !isAlike) return undefined
  return scaledDerivative(node, added, count)
}
