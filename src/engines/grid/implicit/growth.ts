/**
 * A reaction that grows faster than the weight of the newest level turns the implicit step round: the step damps
 * what should grow, or Newton's method finds a root that belongs to no solution, as after a blow-up.
 */

import { differentiate } from '../../../expr/calculus/differentiate.js'
import type { Node } from '../../../expr/node.js'
import { add, div, isZero, mul, neg, num, PI, pow, sub, sym, TWO, ZERO } from '../../../expr/tree/arithmetic.js'
import { replace } from '../../../expr/tree/rebuild.js'
import { equal } from '../../../expr/tree/structure.js'
import { substitute } from '../../../expr/tree/substitute.js'
import { plainUnknown } from '../form/form.js'
import { coefficientOf } from '../form/well-posed.js'
import type { TermMemory } from '../memory/term.js'
import type { Mesh } from '../mesh.js'

/** The rate of the reaction, less that at which the slowest mode diffuses, over that weight. It should stay below 1. */
export function growthLoad(mesh: Mesh, unknown: number, memories: readonly TermMemory[]): Node | undefined {
  const { form } = mesh
  const { residual, terms } = form.equations[unknown]
  const plain = plainUnknown(form, unknown)
  if (terms.length === 0 || terms.some(({ operand }) => !equal(operand, plain))) return undefined
  const open = replace(residual, (node) =>
    equal(node, plain) ? sym('plain#') : node.kind === 'derivative' ? node : undefined,
  )
  const rate = substitute(neg(differentiate(open, 'plain#')), [['plain#', plain]])
  if (isZero(rate)) return undefined

  const slopes = terms.map(({ symbol }) => differentiate(residual, symbol.name))
  const decays = form.axes.map(({ name }, axis) => {
    const fixed = form.conditions.filter((edge) => edge.unknown === unknown && edge.axis === axis && edge.order === 0)
    const wavenumber = div(mul(num(fixed.length, 2 * mesh.intervals[axis]), PI), mesh.spacing(axis))
    return mul(slopes[0], coefficientOf(form, unknown, name, 2) ?? ZERO, pow(wavenumber, TWO))
  })
  const weight = add(...slopes.map((slope, k) => mul(slope, memories[k].lead)))
  return substitute(
    mesh.discretise(div(sub(rate, add(...decays)), weight)),
    memories.map(({ symbol, value }) => [symbol, value]),
  )
}
