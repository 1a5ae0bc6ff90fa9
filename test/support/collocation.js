import { solve } from '../../src/index.js'
import { fittedOrder } from './order.js'

/** The largest error on an even grid. `exact` takes the coordinates, and gives the value or all the values. */
export async function gridError(text, options, exact, count = 12) {
  const solution = await solve(text, options)
  const columns = solution.sample(count)
  const names = Object.keys(columns).filter((name) => !solution.variables.includes(name))
  const errors = Array.from(columns[names[0]], (_, row) =>
    [exact(...solution.variables.map((name) => columns[name][row]))]
      .flat()
      .map((value, k) => Math.abs(value - columns[names[k]][row])),
  )
  return Math.max(...errors.flat())
}

/** `errorAt(n)` for each size, and the order that fits them. */
export async function convergence(sizes, errorAt) {
  const errors = []
  for (const n of sizes) errors.push(await errorAt(n))
  return { errors, order: fittedOrder(sizes, errors), gains: errors.slice(1).map((error, k) => errors[k] / error) }
}
