import { readdirSync, readFileSync } from 'node:fs'

const folder = new URL('../data/cases/', import.meta.url)
const read = (file) => readFileSync(new URL(file, folder), 'utf8')

/** The reference problems whose names start with `prefix`: `{ name, text, method, options, points, tolerance }`. */
export function cases(prefix = '') {
  return readdirSync(folder)
    .filter((file) => file.startsWith(prefix) && file.endsWith('.fde'))
    .map((file) => file.slice(0, -'.fde'.length))
    .map((name) => ({ name, text: read(`${name}.fde`), ...JSON.parse(read(`${name}.json`)) }))
}

/** The largest error of a solution over points such as `{ t: 1, y: 0.43 }`. NaN wins, so it fails any bound. */
export function largestError(solution, points) {
  const errors = points.flatMap((point) => {
    const place = Object.fromEntries(solution.variables.map((name) => [name, point[name]]))
    return Object.entries(solution.at(place))
      .filter(([name]) => name in point)
      .map(([name, value]) => Math.abs(value - point[name]))
  })
  return errors.length === 0 ? Number.NaN : Math.max(...errors)
}
