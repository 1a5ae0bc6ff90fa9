/** Brings the conditions to the number that the orders need. */

import type { Node } from '../../../../expr/node.js'
import { isInfinite, sub } from '../../../../expr/tree/arithmetic.js'
import { terminalOf, unknown } from '../../../../expr/tree/operators.js'
import { findAll } from '../../../../expr/tree/search.js'
import { equal } from '../../../../expr/tree/structure.js'
import type { Equation } from '../../index.js'
import type { Restated } from './restated.js'

export interface Closure {
  readonly conditions: readonly Equation[]
  /** Conditions that were set aside. A solution must be seen to meet them. */
  readonly spare: readonly Equation[]
  /** Where a derivative may jump, in exchange for the condition that is held there. It must be seen not to. */
  readonly hinge?: { readonly name: string; readonly at: Node }
}

/** The ways to do so, the likeliest first. */
export function closuresOf(form: Restated): Closure[] {
  const needed = (1 + form.interfaces.length) * form.unknowns.reduce((total, { order }) => total + order, 0)
  const periodic = form.periodic ? periodicConditions(form) : []
  const all = [...form.conditions, ...periodic]
  if (all.length <= needed) return [{ conditions: [...all, ...implied(form).slice(0, needed - all.length)], spare: [] }]
  const loose = [...form.conditions.filter(isFar), ...periodic].sort((a, b) => orderOf(b) - orderOf(a))
  const without = (spare: readonly Equation[]): Closure => ({
    conditions: all.filter((c) => !spare.includes(c)),
    spare,
  })
  const surplus = all.length - needed
  const [first, rest] = [loose.slice(0, surplus - 1), loose.slice(surplus - 1)]
  const closures = rest.slice(0, 2).map((condition) => without([...first, condition]))
  const [anchor] = findAll(
    form.conditions.filter((c) => !isFar(c)).map(({ residual }) => residual),
    'unknown',
  )
  const isFront = isInfinite(form.from) && isInfinite(form.to) && anchor
  if (!isFront) return closures.length > 0 ? closures : [without([])]
  return [{ ...without(first), hinge: { name: anchor.name, at: anchor.args[0] } }, ...closures]
}

const isFar = ({ residual }: Equation): boolean => findAll(residual, 'unknown').some(({ args }) => isInfinite(args[0]))

const orderOf = ({ residual }: Equation): number =>
  Math.max(...findAll(residual, 'unknown').map(({ orders }) => orders[0]))

function periodicConditions({ variable, from, to, unknowns }: Restated): Equation[] {
  return unknowns.flatMap(({ name, order }) =>
    Array.from({ length: order }, (_, k) => {
      const [first, last] = [from, to].map((end) => unknown(name, [variable], { args: [end], orders: [k] }))
      return { residual: sub(last, first) }
    }),
  )
}

/**
 * Conditions that a user may leave out, the likeliest first. An inner operator of a sequence starts from zero. At an infinite end
 * each unknown levels off: its derivatives vanish, or for order 1 the unknown itself, beyond those that are given.
 * Under `riesz` it is the unknown itself too, since that operator takes it to be zero beyond a cut.
 */
function implied(form: Restated): Equation[] {
  const { variable, unknowns, conditions } = form
  const taken = findAll(
    conditions.map(({ residual }) => residual),
    'unknown',
  )
  const ordersAt = (name: string, point?: Node): number[] =>
    taken.filter((term) => term.name === name && (!point || equal(term.args[0], point))).map(({ orders }) => orders[0])
  const underRiesz = findAll(
    form.equations.map(({ residual }) => residual),
    'fractional',
  )
    .filter(({ name }) => name === 'riesz')
    .flatMap(({ operand }) => (operand.kind === 'unknown' ? operand.name : []))
  const candidates = unknowns.flatMap(({ name, order, definition }) => {
    const ends = definition?.kind === 'fractional' ? [terminalOf(definition)] : [form.to, form.from].filter(isInfinite)
    return ends.flatMap((end, place) => {
      const given = ordersAt(name, end)
      const first = definition
        ? 0
        : Math.max(order > 1 && !underRiesz.includes(name) ? 1 : 0, ...given.map((k) => k + 1))
      const orders = Array.from({ length: order }, (_, k) => first + k).filter((k) => !given.includes(k))
      return orders.map((k, rank) => ({
        residual: unknown(name, [variable], { args: [end], orders: [k] }),
        // The unknown that lacks the most conditions, and the end that has the fewest, go first.
        rank: rank + given.length + ordersAt(name).length / order + place / 100,
      }))
    })
  })
  return candidates.sort((a, b) => a.rank - b.rank)
}
