/** What the methods for partial differential equations have in common. */
import { spaceTimeOf } from '../../engines/lines/evolution.js'
import { largestOrder, occurrencesIn } from '../../problem/orders.js'
import type { Problem } from '../../problem/problem.js'
import { mapResolution, type Resolution } from '../options.js'

/** The refusal of a method for equations in one space variable, of order 2 at most in it. */
export function beyondOneDimension(problem: Problem): string | undefined {
  return spaceTimeOf(problem).space.length > 1 ? 'it has several space variables' : beyondSecondOrder(problem)
}

export function beyondSecondOrder({ variables, equations }: Problem): string | undefined {
  const residuals = equations.map(({ residual }) => residual)
  const steep = variables.find(({ name }) =>
    occurrencesIn(residuals, name).some(({ order, ranges }) => (largestOrder(order, variables, ranges) ?? 0) > 2),
  )
  return steep && `its order in ${steep.name} is above 2`
}

export const withTwiceTheCells = <Options extends { readonly n: Resolution }>(options: Options): Options => ({
  ...options,
  n: mapResolution(options.n, (cells) => 2 * cells),
})
