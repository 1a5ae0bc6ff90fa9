/** A problem as linear equations for the transforms of its unknowns. */
import { type LefflerError, outside } from '../../error.js'
import { Assumptions, less } from '../../expr/algebra/assumptions.js'
import { differentiate } from '../../expr/calculus/differentiate.js'
import { Forward } from '../../expr/laplace/forward.js'
import type { Plane } from '../../expr/laplace/table.js'
import type { Node } from '../../expr/node.js'
import { toText } from '../../expr/printing/text.js'
import { unlessDivergent } from '../../expr/rewrite/rewrite.js'
import { isInfinite, mul, neg, sumOf, sym, ZERO } from '../../expr/tree/arithmetic.js'
import { holdsImaginaryUnit } from '../../expr/tree/held.js'
import { replace } from '../../expr/tree/rebuild.js'
import { dependsOn, freshName, holdsUnknown } from '../../expr/tree/search.js'
import { substitute } from '../../expr/tree/substitute.js'
import { linearForm } from '../../problem/forms/linear.js'
import type { Problem } from '../../problem/problem.js'
import { featureBeyond } from '../../problem/traits/features.js'
import { InitialTerms } from './initial-terms.js'

/** The sum of row[j] Y_j(s) is `initial` plus the transform of `forcing`. */
export interface Equation {
  readonly row: readonly Node[]
  readonly initial: Node
  /** In the problem's own time. */
  readonly forcing: Node
}

export interface Transformed {
  /** Its t is the time since the start. */
  readonly plane: Plane
  readonly start: Node
  readonly equations: readonly Equation[]
  readonly initialTerms: InitialTerms
  /** What has been taken to hold, beyond the problem's own assumptions. It grows as the plane is used. */
  readonly presumed: readonly Node[]
}

/** Cramer's rule takes n 2^n products. */
const MOST_UNKNOWNS = 8

export function transformed(problem: Problem): Transformed {
  checkClass(problem)
  const [{ name: t, from: start }] = problem.variables
  const residuals = problem.equations.map(({ residual }) => residual)
  const s = freshName('s', [sym(t), ...[...problem.symbols.keys()].map(sym)])
  const presumed: Node[] = []
  const stated = problem.assumptions.map(({ comparison }) => comparison)
  const assumptions = new Assumptions(stated, presumed)
    .binding(t)
    .binding(s)
    .with(less(ZERO, sym(t)), less(ZERO, sym(s)))
  const plane = { t, s, assumptions }
  const initialTerms = new InitialTerms(problem, assumptions)
  const slots = problem.unknowns.map((_, j) => sym(`#Y${j}`))
  const equations = residuals.map((residual): Equation => {
    const form = linearForm(residual)
    if (!form || [...form.coefficients].some(([, coefficient]) => holdsUnknown(coefficient)))
      throw outside('it is not linear')
    const images = [...form.coefficients].map(([term, coefficient]) => {
      if (dependsOn(coefficient, t)) throw outside(`the coefficient of ${toText(term)} varies`)
      const image = unlessDivergent(() => new Forward(plane, true, start).of(term))
      const refusal = (): LefflerError => outside(`${toText(term)} is not linear with constant coefficients`)
      if (!image) throw refusal()
      const filled = replace(image, (node) => {
        if (node.kind === 'unknown' || node.kind === 'at') return initialTerms.valueOf(node)
        if (node.kind === 'derivative') throw refusal()
        if (node.kind !== 'transform') return undefined
        if (node.operand.kind !== 'unknown' || node.point.kind !== 'symbol') throw refusal()
        return slots[problem.unknowns.indexOf(node.operand.name)]
      })
      return mul(coefficient, filled)
    })
    const image = sumOf(images)
    return {
      row: slots.map(({ name }) => differentiate(image, name)),
      initial: neg(
        substitute(
          image,
          slots.map(({ name }) => [name, ZERO]),
        ),
      ),
      forcing: neg(form.rest),
    }
  })
  return { plane, start, equations, initialTerms, presumed }
}

function checkClass(problem: Problem): void {
  const feature = featureBeyond(problem, 'system', 'unbounded', 'integral', 'boundedKernel')
  if (feature) throw outside(feature)
  const { kind, variables, unknowns, equations, conditions } = problem
  if (kind === 'boundary-value' || isInfinite(variables[0].from)) throw outside('it is not an initial value problem')
  if (unknowns.length > MOST_UNKNOWNS) throw outside(`it has more than ${MOST_UNKNOWNS} unknowns`)
  if ([...equations, ...conditions].some(({ residual }) => holdsImaginaryUnit(residual))) throw outside('it is complex')
}
