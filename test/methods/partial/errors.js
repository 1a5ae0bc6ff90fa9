import { solve } from '../../../src/index.js'
import { cases } from '../../support/cases.js'

export const textOf = (name) => cases(name)[0].text

/** The largest error over an even grid, against a function of the point that gives one value for each unknown. */
export function errorOnGrid(solution, exact, counts = 11) {
  const columns = solution.sample(counts)
  const unknowns = Object.keys(columns).filter((name) => !solution.variables.includes(name))
  const errors = Array.from(columns[unknowns[0]], (_, row) => {
    const values = [exact(Object.fromEntries(solution.variables.map((name) => [name, columns[name][row]])))].flat()
    return Math.max(...unknowns.map((name, k) => Math.abs(columns[name][row] - values[k])))
  })
  return Math.max(...errors)
}

/** `measure` of the solution for each of some options. */
export async function measured(text, optionsList, measure) {
  const results = []
  for (const options of optionsList) results.push(measure(await solve(text, options)))
  return results
}
