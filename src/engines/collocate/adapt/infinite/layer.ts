/** A start for Newton's method on a half-line. A polynomial would lead it to such solutions as a reversed flow. */

import { compileFunction } from '../../../../compile/compile.js'
import type { Node } from '../../../../expr/node.js'
import { mul, num, sub, sumOf, sym } from '../../../../expr/tree/arithmetic.js'
import { unknown } from '../../../../expr/tree/operators.js'
import { findAll } from '../../../../expr/tree/search.js'
import { equal } from '../../../../expr/tree/structure.js'
import { substituteUnknowns } from '../../../../expr/tree/substitute.js'
import { layerShapes } from '../../kernel/far-field.js'
import { fittedTo } from '../../start.js'
import type { Curve } from '../piecewise.js'
import type { Setup } from '../setup.js'

/** For each unknown, a layer at the start under the polynomial that its far conditions ask for. */
export function layerCurves({ variable, from, to, unknowns, conditions }: Setup): Curve[] {
  const far = findAll(
    conditions.map(({ residual }) => residual),
    'unknown',
  ).filter(({ args }) => equal(args[0], num(to)))
  const shapes = unknowns.map(({ name, order }) => {
    const degree = Math.min(order, ...far.filter((term) => term.name === name).map(({ orders }) => orders[0]))
    return layerShapes(sub(sym(variable), num(from)), degree + 1, order)
  })
  const combined = (share: (k: number) => Node): Node[] => {
    let count = 0
    return shapes.map((own) => sumOf(own.map((shape) => mul(share(count++), shape))))
  }
  const constants = shapes.flat().map((_, k) => ({ name: `#${k}`, bases: [] }))
  const formulas = new Map(combined((k) => unknown(`#${k}`, [])).map((formula, j) => [unknowns[j].name, formula]))
  const start = conditions.map(({ residual }) => ({ residual: substituteUnknowns(residual, formulas) }))
  const shares = fittedTo(start, constants)
  return combined((k) => num(shares[k])).map((formula) => compileFunction(formula, [variable]))
}
