/** A solution as a report shows it: how it was found, its figures, and a table of values. */
import type { Approximation } from '../../engines/approximation.js'
import { type Axis, axesOf, evenlyAlong, valueNames } from '../../problem/points.js'
import type { Problem } from '../../problem/problem.js'
import { MOST_CURVES } from '../plot/colours.js'
import { plotKindsOf, showsOneUnknown, solutionFigure } from '../plot/solution.js'
import { headLines, type Outcome, valueTable } from '../solution.js'
import { nameFormula, numberFormula } from '../table.js'
import { type Block, figure, methodLabel, type Phrase, paragraph, table, warning } from './document.js'
import { listed } from './problem.js'

/** Unknowns that get figures of their own. */
const MOST_UNKNOWNS = 3

type Lists = readonly (readonly number[])[]

/** For each coordinate, where the table gives values: the `chosen` places, else a few that the data do not fix. */
export function tableLists(
  problem: Problem,
  chosen: ReadonlyMap<string, readonly number[]>,
  times?: readonly number[],
): Lists {
  const axes = axesOf(problem)
  const usual = (axis: Axis): readonly number[] => {
    if (axis.name === problem.time && times && problem.kind === 'partial') return times
    if (axes.length === 1) return evenlyAlong(axis, 11)
    if (axis.name === problem.level) return evenlyAlong(axis, axes.length > 2 ? 2 : 3)
    const quarters = evenlyAlong(axis, 5)
    if (axis.name === problem.time) return axes.length > 2 ? [quarters[1], quarters[4]] : quarters.slice(1)
    return axes.length === 2 || axis === axes[0] ? quarters.slice(1, -1) : quarters.slice(axes.length > 3 ? 2 : 1, 3)
  }
  return axes.map((axis) => chosen.get(axis.name) ?? usual(axis))
}

export function solutionBlocks(problem: Problem, solution: Approximation, outcome: Outcome): Block[] {
  const { columns, rows } = valueTable(problem, outcome)
  const work = new Map(headLines(problem, outcome)).get('Method') ?? ''
  const shown = axesOf(problem).length + MOST_CURVES
  const figures = plotKindsOf(problem)
    .filter((kind) => kind !== 'error')
    .flatMap((kind) =>
      problem.unknowns
        .slice(0, showsOneUnknown(kind) ? MOST_UNKNOWNS : 1)
        .map((_, k) => solutionFigure(problem, solution, kind, k)),
    )
  return [
    paragraph('The values come from the method ', methodLabel(outcome.method), `${work.slice(outcome.method.length)}.`),
    ...solution.warnings.map(warning),
    ...figures.map(figure),
    table(
      { columns: columns.slice(0, shown), rows },
      `Values of ${columns.length > shown ? 'the first unknowns' : 'the solution'}.`,
    ),
  ]
}

/** "1e-9 in u and 2e-9 in v"; of many values, the largest alone. */
export function errorPhrase(problem: Problem, errors: ArrayLike<number>): Phrase {
  const all = valueNames(problem).map((name, k) => ({ name, error: errors[k] }))
  const shown = all.length > MOST_CURVES ? all.sort((a, b) => b.error - a.error).slice(0, 1) : all
  return listed(shown.map(({ name, error }) => [numberFormula(error, 2), ' in ', nameFormula(name)]))
}
