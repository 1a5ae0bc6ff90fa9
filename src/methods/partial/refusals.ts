/** Why a problem is outside the class of a method for partial differential equations. */
import { spaceTimeOf } from '../../engines/lines/evolution.js'
import { dependsOn, findAll } from '../../expr/tree/search.js'
import type { Problem } from '../../problem/problem.js'
import { largestOrder, occurrencesIn } from '../../problem/traits/orders.js'

/** The refusal of a method for equations in one space variable, of order 2 at most in it. */
export function beyondOneDimension(problem: Problem): string | undefined {
  return spaceTimeOf(problem).space.length > 1 ? 'it has several space variables' : beyondSecondOrder(problem)
}

/** The refusal of a derivative of a jump, whose delta would be lost when the derivative is carried out. */
export function jumpUnderDerivative({ equations }: Problem): string | undefined {
  const held = findAll(
    equations.map(({ residual }) => residual),
    'derivative',
  ).find(({ operand, variable }) => {
    const signs = findAll(operand, 'call').filter(({ name }) => name === 'sign')
    return [...findAll(operand, 'compare'), ...signs].some((jump) => dependsOn(jump, variable))
  })
  return held && `a coefficient under a derivative in ${held.variable} may jump`
}

/** The refusal of a method for equations of order 2 at most, with their derivatives carried out. */
export function beyondSecondOrder(problem: Problem): string | undefined {
  const { variables, equations } = problem
  const residuals = equations.map(({ residual }) => residual)
  const steep = variables.find(({ name }) =>
    occurrencesIn(residuals, name).some(({ order, ranges }) => (largestOrder(order, variables, ranges) ?? 0) > 2),
  )
  return steep ? `its order in ${steep.name} is above 2` : jumpUnderDerivative(problem)
}
