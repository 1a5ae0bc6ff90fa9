import { FRACTIONAL } from '../../../rules/fractional.js'
import { type Assumptions, atMost, less } from '../algebra/assumptions.js'
import type { FractionalNode, Node } from '../node.js'
import { lookUp } from '../rewrite/rewrite.js'
import {
  add,
  asPower,
  div,
  factorsOf,
  HALF,
  isInfinite,
  isOne,
  isZero,
  mul,
  neg,
  num,
  ONE,
  PI,
  sub,
  sym,
  TWO,
  wholeValue,
  ZERO,
} from '../tree/arithmetic.js'
import { call, comparison, piecewise } from '../tree/call.js'
import { fractional } from '../tree/operators.js'
import { findCalls, freshName } from '../tree/search.js'
import { equal } from '../tree/structure.js'
import { substitute } from '../tree/substitute.js'
import { differentiate } from './differentiate.js'
import { closeIntegral } from './integral.js'
import { termByTerm } from './separate.js'
import { splitAtSwitch } from './split.js'
import { type StandardForm, standardForm } from './standard-form.js'

/** An order that is known only roughly gives one branch for each whole step that it may span. */
const MOST_BRANCHES = 4
const HIGHEST_ORDER = 200

/** The operator in closed form, if every term of its operand has one. */
export function closeFractional(node: FractionalNode, assumptions: Assumptions): Node | undefined {
  if (node.orderAt !== 'current') return undefined
  if (node.name === 'riesz') return closeRiesz(node, assumptions)
  const form = standardForm(node, assumptions)
  const value = form && closeStandard(form, node.order)
  return form && value && div(substitute(value, [[form.variable, form.distance]]), node.weight)
}

function closeRiesz(node: FractionalNode, assumptions: Assumptions): Node | undefined {
  const { operand, variable, order, from, to } = node
  if (equal(order, TWO)) return differentiate(operand, variable, 2)
  if (isZero(order)) return neg(operand)
  if (isInfinite(from) && isInfinite(to)) {
    const byRow = (kernel: Node): Node | undefined =>
      lookUp(fractional({ ...node, operand: kernel }), FRACTIONAL, assumptions, variable)
    return termByTerm(operand, variable, assumptions.binding(variable), byRow)
  }
  if (isOne(order)) return closeRieszOfOrderOne(node, assumptions)
  const [left, right] = (['rl', 'rl_right'] as const).map((name) =>
    closeFractional(fractional({ ...node, name }) as FractionalNode, assumptions),
  )
  return left && right && div(neg(add(left, right)), mul(TWO, call('cos', mul(HALF, PI, order))))
}

/** Where cos(π α/2) vanishes, the limit is -1/π times the second derivative of the convolution with log|x|. */
function closeRieszOfOrderOne(node: FractionalNode, assumptions: Assumptions): Node | undefined {
  const [here, past] = [sym(node.variable), sym(freshName('s', [node]))]
  const operand = substitute(node.operand, [[node.variable, past]])
  const side = (gap: Node, from: Node, to: Node): Node | undefined =>
    closeIntegral({ operand: mul(call('log', gap), operand), variable: past.name, from, to }, assumptions)
  const [left, right] = [side(sub(here, past), node.from, here), side(sub(past, here), here, node.to)]
  return left && right && div(differentiate(add(left, right), node.variable, 2), neg(PI))
}

function closeStandard(form: StandardForm, order: Node): Node | undefined {
  const { name, operand, variable, from, assumptions } = form
  const count = wholeValue(order)
  if (count !== undefined && (name === 'caputo' || name === 'rl')) return differentiate(operand, variable, count)
  const split = splitAtSwitch(operand, variable, assumptions, (point) => assumptions.proves(less(from, point)))
  if (split) {
    // The memory of the first formula runs on, and the change has a memory of its own.
    const first = closeStandard({ ...form, operand: split.before }, order)
    const change = fractional({ name, operand: sub(split.after, split.before), variable, order, from: split.point })
    const second = change.kind === 'fractional' ? closeFractional(change, assumptions) : change
    return first && second && add(first, piecewise([{ when: atMost(sym(variable), split.point), value: ZERO }], second))
  }
  if (name === 'caputo') return byCeiling(order, assumptions, (ceiling) => caputo(operand, order, ceiling, form))
  const [row, signed] = name === 'rl' ? (['fracint', neg(order)] as const) : [name, order]
  return termByTerm(operand, variable, assumptions, (kernel) => byRow(row, kernel, signed, form))
}

function byRow(
  name: FractionalNode['name'],
  operand: Node,
  order: Node,
  { variable, from, assumptions }: StandardForm,
): Node | undefined {
  const node = fractional({ name, operand, variable, order, from })
  return name === 'fracint' && isZero(order) ? operand : lookUp(node, FRACTIONAL, assumptions, variable)
}

/** The value for each whole n with n - 1 < order <= n that the assumptions allow. With no bound, the lowest is presumed. */
function byCeiling(
  order: Node,
  assumptions: Assumptions,
  value: (ceiling: number) => Node | undefined,
): Node | undefined {
  let lowest = 1
  while (lowest < HIGHEST_ORDER && assumptions.proves(less(num(lowest), order))) lowest++
  const ceilings = Array.from({ length: MOST_BRANCHES }, (_, k) => lowest + k)
  const count = ceilings.findIndex((ceiling) => assumptions.proves(atMost(order, num(ceiling)))) + 1
  const range = count > 0 ? less(ZERO, order) : comparison([num(lowest - 1), order, num(lowest)], ['<', '<='])
  if (!assumptions.presume(range)) return undefined
  const values = ceilings.slice(0, Math.max(count, 1)).map(value)
  if (!values.every((each) => each !== undefined)) return undefined
  const branches = values.slice(0, -1).map((each, k) => ({ when: atMost(order, num(ceilings[k])), value: each }))
  return piecewise(branches, values[values.length - 1])
}

/**
 * On a term that vanishes faster than t^(n - 1) at the terminal, Caputo's derivative is that of Riemann and Liouville.
 * Any other term is differentiated, and the order lowered by 1.
 */
function caputo(operand: Node, order: Node, ceiling: number, form: StandardForm): Node | undefined {
  const { variable, from, assumptions } = form
  return termByTerm(operand, variable, assumptions, (kernel) => {
    if (ceiling > 0 && isOne(kernel)) return ZERO
    const power =
      factorsOf(kernel)
        .map(asPower)
        .find(({ base }) => equal(base, sym(variable)))?.exponent ?? ZERO
    const isFlat = ceiling === 0 || isInfinite(from) || assumptions.presume(less(num(ceiling - 1), power))
    if (isFlat !== false) return isFlat && byRow('fracint', kernel, neg(order), form)
    // The table's own row keeps a Mittag-Leffler function in the form that the table knows.
    const holdsMl = findCalls(kernel, 'ml').length > 0
    const slope = holdsMl ? byRow('fracint', kernel, neg(ONE), form) : differentiate(kernel, variable)
    return slope && caputo(slope, sub(order, ONE), ceiling - 1, form)
  })
}
