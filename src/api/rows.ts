import type { Solution } from './solution.js'

/** For each point, its coordinates and the values there, by name. */
export function rowsAt(grid: readonly (readonly number[])[], solution: Solution): Record<string, number>[] {
  return grid.map((coordinates) => {
    const point = Object.fromEntries(solution.variables.map((name, k) => [name, coordinates[k]]))
    return { ...point, ...solution.at(point) }
  })
}
