import { toText } from '../expr/text.js'
import { valueNames } from '../problem/points.js'
import { statementToText } from '../problem/print.js'
import type { Problem } from '../problem/problem.js'
import { describeOperators } from './operators.js'
import { nameFormula, numberFormula, type Table } from './table.js'

/** What is shown of a solve. */
export interface Outcome {
  readonly method: string
  readonly stats: Readonly<Record<string, number | string>>
  readonly error?: Readonly<Record<string, number>>
  /** By value: the largest gap to the known solution, over the points. */
  readonly exactError?: Readonly<Record<string, number>>
  /** Coordinates and values, by name. */
  readonly points: readonly Readonly<Record<string, number>>[]
}

const USUAL_DIGITS = 12

/** A row a point. With an error estimate, a column shows one digit more than it supports. */
export function valueTable(problem: Problem, { points, error }: Outcome): Table {
  const values = valueNames(problem)
  const digitsOf = (name: string): number => {
    if (!error || !values.includes(name)) return USUAL_DIGITS
    const size = points.reduce(
      (largest, point) => Math.max(largest, Number.isFinite(point[name]) ? Math.abs(point[name]) : 0),
      0,
    )
    return Math.min(15, Math.max(4, Math.ceil(Math.log10(size / error[name])) + 1 || 15))
  }
  const names = Object.keys(points[0] ?? {})
  return {
    columns: names.map((name) => ({ head: nameFormula(name), digits: digitsOf(name) })),
    rows: points.map((point) => names.map((name) => point[name])),
  }
}

const MOST_LISTED = 8

function shortened(items: readonly string[]): string[] {
  return items.length > MOST_LISTED
    ? [...items.slice(0, MOST_LISTED - 1), `and ${items.length - MOST_LISTED + 1} more`]
    : [...items]
}

/** The labelled lines above the values: how the equations were read, the operators and the method. */
export function headLines(problem: Problem, { method, stats }: Pick<Outcome, 'method' | 'stats'>): [string, string][] {
  const equations = problem.equations.map(({ typed, span }) => statementToText({ kind: 'relation', ...typed, span }))
  const assumed = problem.assumptions.map(({ comparison }) => toText(comparison))
  const work = Object.entries(stats).map(
    ([name, value]) =>
      `${wordsOf(name)} ${typeof value === 'number' && !Number.isInteger(value) ? numberFormula(value, 3).text : value}`,
  )
  const labelled = (label: string, items: readonly string[]): [string, string][] =>
    shortened(items).map((item, k) => [k === 0 ? label : '', item])
  return [
    ...labelled('Equation', equations),
    ...labelled('Operator', describeOperators(problem)),
    ...labelled('Assumed', assumed),
    ['Method', work.length > 0 ? `${method} (${work.join(', ')})` : method],
  ]
}

const wordsOf = (name: string): string => name.replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`)

/** The sentences below the values. */
export function errorLines({ error, exactError }: Outcome): string[] {
  const list = (errors: Readonly<Record<string, number>>): string =>
    shortened(Object.entries(errors).map(([name, size]) => `${numberFormula(size, 2).text} in ${name}`)).join(', ')
  return [
    error ? `Estimated largest error: ${list(error)}` : 'No error estimate; --estimate gives one.',
    ...(exactError ? [`Largest error against the exact solution, at these points: ${list(exactError)}`] : []),
  ]
}

export function alignLabels(lines: readonly (readonly [string, string])[]): string {
  return lines.map(([label, text]) => `${label.padEnd(10)}${text}`).join('\n')
}
