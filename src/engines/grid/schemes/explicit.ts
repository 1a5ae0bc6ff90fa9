/** Schemes that take the operators in time at the new level, and all else at the old one. */

import type { Field } from '../../../backends/backend.js'
import { outside } from '../../../error.js'
import { differentiate } from '../../../expr/calculus/differentiate.js'
import type { Node } from '../../../expr/node.js'
import { toText } from '../../../expr/printing/text.js'
import { add, div, MINUS_ONE, mul, sym, ZERO } from '../../../expr/tree/arithmetic.js'
import { dependsOn } from '../../../expr/tree/search.js'
import { equal } from '../../../expr/tree/structure.js'
import { substitute } from '../../../expr/tree/substitute.js'
import type { Complex } from '../../../number/complex.js'
import { shortNumber } from '../../../wording.js'
import { timeAt } from '../../march/time-grid.js'
import { Edges } from '../edges.js'
import { type GridForm, plainUnknown, TIME, type TimeTerm } from '../form/form.js'
import type { Grid } from '../grid.js'
import { BlockMemory, exponentialsIn } from '../memory/block-memory.js'
import type { Weights } from '../memory/weights.js'
import type { Mesh } from '../mesh.js'
import type { Scalars } from '../passes/pass.js'
import { named, read, unknownField } from '../passes/reads.js'
import type { Stepper } from '../run.js'
import { stiffness } from '../step-limit.js'
import { DriftModes } from './drift.js'
import { solvedFor } from './solved-for.js'

/** Refuses a form whose equations cannot each be solved for the new value of their own unknown. */
export function checkExplicit(form: GridForm): void {
  for (const [k, { residual, terms }] of form.equations.entries()) {
    const name = form.problem.unknowns[k]
    if (terms.length === 0) throw outside(`${name} has no derivative in ${form.time.name} of its own`)
    for (const { symbol, operand, source } of terms) {
      if (!equal(operand, plainUnknown(form, k)))
        throw outside(`${toText(source)} is not a derivative of ${name} alone`)
      const slope = differentiate(residual, symbol.name)
      if (terms.some((term) => dependsOn(slope, term.symbol.name)))
        throw outside(`it is not linear in ${toText(source)}`)
    }
  }
}

/** The scalar that stands in a load for the largest λ with which a term alone is stable on D u = -λ u. */
export const limitName = ({ symbol }: TimeTerm): string => `limit ${symbol.name}`

/**
 * An equation without its terms, and the factor that turns its slopes into parts of the limit. The limits of several
 * terms add up, since each is the term's symbol at the mode that changes sign at every step.
 */
function scaledRest(mesh: Mesh, unknown: number): { rest: Node; factor: Node } {
  const { residual, terms } = mesh.form.equations[unknown]
  const formula = mesh.discretise(residual)
  const limit = add(...terms.map((term) => mul(differentiate(formula, term.symbol.name), sym(limitName(term)))))
  const rest = substitute(
    formula,
    terms.map(({ symbol }) => [symbol.name, ZERO]),
  )
  return { rest, factor: div(MINUS_ONE, limit) }
}

export function explicitLoads(mesh: Mesh): Node[] {
  return mesh.form.equations.map((_, k) => {
    const { rest, factor } = scaledRest(mesh, k)
    return stiffness(mesh, rest, k, factor)
  })
}

export interface ExplicitRules {
  weightsOf(term: TimeTerm): Weights
  /** The value of each `limitName`. */
  limits(h: number, time: number): Scalars
  /** Whether the scheme for a term keeps a mode from growing. Its eigenvalue is given as a part of the limit. */
  holds(mode: Complex, term: TimeTerm, time: number): boolean
}

/** The times in a run at which convection is looked at. */
const DRIFT_CHECKS = 16

/** The inputs of each memory are the differences between levels. */
export function explicitStepper(grid: Grid, { weightsOf, limits, holds }: ExplicitRules): Stepper {
  const { mesh, times } = grid
  const edges = new Edges(grid)
  const difference = sym('difference#')
  let [current, next] = [grid.initialFields(), grid.fields()]
  const parts = mesh.form.equations.map(({ residual, terms }, k) => {
    const values = terms.map(
      ({ symbol }, j) => [symbol.name, add(mul(sym(`lead#${j}`), difference), read(`past${j}`))] as const,
    )
    const change = solvedFor(substitute(mesh.discretise(residual), values), difference, terms[0].source)
    const inputs = named(
      (j) => `past${j}`,
      terms.map(() => change),
    )
    const weights = terms.map(weightsOf)
    const { rest, factor } = scaledRest(mesh, k)
    return {
      top: terms[0],
      drift: new DriftModes(grid, rest, factor, k),
      weights,
      memories: weights.map((rule) => new BlockMemory(grid, rule, times.steps)),
      pass: grid.pass(mesh.boxOf(k), { set: { next: add(read(unknownField(k)), change), ...inputs } }),
    }
  })
  const step = (m: number): void => {
    for (const [k, { weights, memories, pass }] of parts.entries()) {
      const pasts = named(
        (j) => `past${j}`,
        memories.map((memory) => memory.open(m)),
      )
      const leads = named(
        (j) => `lead#${j}`,
        weights.map((rule) => rule.at(m, m)),
      )
      pass.run({ ...named(unknownField, current), ...pasts, next: next[k] }, { ...leads, [TIME]: timeAt(times, m) })
    }
    ;[current, next] = [next, current]
  }
  const warnings: string[] = []
  const checkDrift = async (time: number): Promise<Field[]> => {
    for (const { top, drift } of parts) {
      const modes = await drift.at(current, { ...limits(times.h, time), [TIME]: time })
      if (warnings.length === 0 && !modes.every((mode) => holds(mode, top, time)))
        warnings.push(
          `At ${mesh.form.time.name} = ${shortNumber(time)} convection may make the explicit step unstable, so the values may be far off; take more steps, or use l1-implicit.`,
        )
    }
    return current
  }
  return {
    warnings,
    advance(n) {
      if (n > 0) step(n - 1)
      edges.applyInTurn(n, timeAt(times, n), current)
      return n % Math.ceil(times.steps / DRIFT_CHECKS) === 0 ? checkDrift(timeAt(times, n)) : current
    },
    stats: () => ({ exponentials: exponentialsIn(parts.flatMap(({ memories }) => memories)) }),
  }
}
