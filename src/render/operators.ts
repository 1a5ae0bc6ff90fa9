import { isInfinite } from '../expr/arithmetic.js'
import type { FractionalNode, OperatorName } from '../expr/node.js'
import { isRightSided, isUnscaled } from '../expr/operators.js'
import { findAll, holdsUnknown } from '../expr/search.js'
import { toText } from '../expr/text.js'
import type { Problem } from '../problem/problem.js'

const NAMES: Readonly<Record<OperatorName, string>> = {
  caputo: 'Caputo derivative',
  rl: 'Riemann-Liouville derivative',
  fracint: 'Riemann-Liouville integral',
  caputo_right: 'right Caputo derivative',
  rl_right: 'right Riemann-Liouville derivative',
  fracint_right: 'right Riemann-Liouville integral',
  riesz: 'Riesz derivative',
  cf: 'Caputo-Fabrizio derivative',
  abc: 'Atangana-Baleanu derivative',
}

const ORDER_AT = { current: '', lag: ' (taken at the lag)', past: ' (taken at the past time)' }

/** The fractional operators on the unknowns, in words: "Caputo derivative of order 1/2, from t = 0". */
export function describeOperators({ equations }: Problem): string[] {
  const operators = findAll(
    equations.map(({ residual }) => residual),
    'fractional',
  ).filter(holdsUnknown)
  return [...new Set(operators.map(describe))]
}

function describe(node: FractionalNode): string {
  const { name, order, variable, from, to, scale, weight } = node
  const terminal = isRightSided(name) ? `up to ${variable} = ${toText(to)}` : `from ${variable} = ${toText(from)}`
  const reach =
    name !== 'riesz' ? `, ${terminal}` : ` in ${variable}${isInfinite(from) ? '' : ', zero outside the domain'}`
  const change = isUnscaled(node) ? '' : `, with scale ${toText(scale)} and weight ${toText(weight)}`
  return `${NAMES[name]} of order ${toText(order)}${ORDER_AT[node.orderAt]}${reach}${change}`
}
