import { type JacobianEntry, jacobian } from '../../../compile/jacobian.js'
import type { Node } from '../../../expr/node.js'
import { mul, sumOf, sym } from '../../../expr/tree/arithmetic.js'
import { call } from '../../../expr/tree/call.js'
import { substitute } from '../../../expr/tree/substitute.js'
import type { SteppingForm } from '../form/form.js'
import type { Stage } from './formula.js'

/** The derivatives of the form's equations by its terms, as a stage takes them. */
export function termSlopes({ equations, terms }: SteppingForm, { points }: Stage): JacobianEntry[] {
  const symbols = terms.map(({ symbol }) => symbol)
  return jacobian(equations, symbols).map((entry) => ({ ...entry, slope: substitute(entry.slope, points[entry.row]) }))
}

/** The sum of |z dG/dz| over the terms z of each equation G. The rounding error of G is proportional to it. */
export function residualSizes(form: SteppingForm, stage: Stage): Node[] {
  const parts = form.equations.map((): Node[] => [])
  for (const { row, column, slope } of termSlopes(form, stage)) {
    const { name } = form.terms[column].symbol
    parts[row].push(call('abs', mul(slope, stage.points[row].get(name) ?? sym(name))))
  }
  return parts.map(sumOf)
}
