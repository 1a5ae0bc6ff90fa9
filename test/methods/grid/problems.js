import { expr, solve } from '../../../src/index.js'
import { fittedOrder } from '../../support/order.js'

export const ROD = 'find u(x, t); x in [0, 1]; t in [0, 1]'
export const FIXED_ENDS = 'u(0, t) = 0; u(1, t) = 0'

/** On 8 intervals the second difference of sin(pi x) is this times -sin(pi x), so only the error in time is left. */
export const ONE_MODE = 'diff(u, x, 2)/(256*sin(pi/16)^2)'

/** The largest error of the first unknown at some points, most of them off the nodes and the levels. */
export function errorOf(solution, exact, places = [0, 0.23, 0.5, 0.81, 1]) {
  const { variables } = solution
  const formula = expr(exact).compile([...variables])
  const points = places.flatMap((place) =>
    [0.37, 1].map((t) => variables.map((name) => (name === 't' ? t : name === 'x' ? place : 1 - place * place))),
  )
  const valueAt = (point) =>
    Object.values(solution.at(Object.fromEntries(variables.map((name, k) => [name, point[k]]))))[0]
  return Math.max(...points.map((point) => Math.abs(valueAt(point) - formula(...point))))
}

/** `optionsFor` gives the options at each size. */
export async function orderOf(text, exact, sizes, optionsFor, places) {
  const errors = []
  for (const size of sizes) errors.push(errorOf(await solve(text, optionsFor(size)), exact, places))
  return fittedOrder(sizes, errors)
}
