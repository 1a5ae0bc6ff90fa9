import { outside } from '../../../error.js'
import { differentiate } from '../../../expr/calculus/differentiate.js'
import type { Node } from '../../../expr/node.js'
import { toText } from '../../../expr/printing/text.js'
import { add, isZero, mul, sub, TWO, ZERO } from '../../../expr/tree/arithmetic.js'
import { distinct } from '../../../expr/tree/node-map.js'
import { dependsOn, holdsUnknown } from '../../../expr/tree/search.js'
import { equal } from '../../../expr/tree/structure.js'
import { substitute } from '../../../expr/tree/substitute.js'
import { typicalValue } from '../../../problem/traits/symbolic-orders.js'
import { type GridForm, plainUnknown } from '../form/form.js'
import { solvedFor } from './solved-for.js'

/** u_tt = rl(`inner`, t, 2 - alpha) + `outer`, which with no `outer` is caputo(u, t, alpha) = `inner`. */
export interface WaveEquation {
  /** alpha, exactly and as a number. */
  readonly order: Node
  readonly alpha: number
  readonly inner: Node
  readonly outer: Node
}

/** Throws a refusal of code `unsupported` for a problem that has no such form. */
export function waveEquations(form: GridForm): WaveEquation[] {
  return form.equations.map(({ residual, terms: [top, ...lower] }, k) => {
    const { time, problem } = form
    if ([top, ...lower].some((term) => term && dependsOn(term.order, time.name))) throw outside('its order varies')
    if (top?.name !== 'caputo' || !equal(top.operand, plainUnknown(form, k)) || !(top.height > 1 && top.height <= 2))
      throw outside(`${problem.unknowns[k]} has no Caputo derivative in ${time.name} of an order in (1, 2]`)
    const right = solvedFor(residual, top.symbol, top.source)
    if (lower.length === 0)
      return top.height < 2
        ? { order: top.order, alpha: top.height, inner: right, outer: ZERO }
        : { order: TWO, alpha: 2, inner: ZERO, outer: right }

    const parts = lower.map(({ name, symbol, operand, height, source }) => {
      if (top.height < 2 || name !== 'rl' || !(height > 0 && height < 1))
        throw outside(`it has ${toText(source)} beside ${toText(top.source)}`)
      const coefficient = differentiate(right, symbol.name)
      const names = [time.name, ...lower.map((term) => term.symbol.name)]
      if (isZero(coefficient) || holdsUnknown(coefficient) || names.some((name) => dependsOn(coefficient, name)))
        throw outside(`the coefficient of ${toText(source)} varies with ${time.name}`)
      return mul(coefficient, operand)
    })
    const [order, ...others] = distinct(lower.map((term) => term.order))
    if (others.length > 0) throw outside('it has fractional derivatives of several orders')
    const outer = substitute(
      right,
      lower.map(({ symbol }) => [symbol.name, ZERO]),
    )
    return { order: sub(TWO, order), alpha: typicalValue(sub(TWO, order), form.typical), inner: add(...parts), outer }
  })
}
