/** Which figures a solution has. */

import { exactValues } from '../../../analysis/exact-values.js'
import { axesOf, evenlyAlong, valueNames } from '../../../problem/points.js'
import type { Problem } from '../../../problem/problem.js'
import type { Label } from '../../formula.js'
import { nameFormula } from '../../formula.js'
import type { Figure } from '../figure.js'
import {
  bandsFigure,
  curvesFigure,
  errorCurvesFigure,
  heldPhrase,
  membershipFigure,
  PROFILE_COUNT,
  phaseFigure,
  profilesFigure,
} from './curves.js'
import { placeFormula } from './labels.js'
import { EARLY_SHARES, type Plotted, Slice } from './sampling.js'

export const PLOT_KINDS = ['curves', 'phase', 'bands', 'membership', 'map', 'profiles', 'error'] as const

export type PlotKind = (typeof PLOT_KINDS)[number]

/** The kinds of figure that suit a problem, the most telling first. */
export function plotKindsOf(problem: Problem): PlotKind[] {
  const { level, variables, unknowns, time, conditions, exact } = problem
  const error: PlotKind[] = exact.size >= unknowns.length ? ['error'] : []
  if (level) return ['bands', 'membership', ...error]
  if (variables.length > 1) return ['map', 'profiles', ...error]
  const hasPhase = time !== undefined && Math.max(unknowns.length, conditions.length) > 1
  return ['curves', ...(hasPhase ? (['phase'] as const) : []), ...error]
}

/** Whether a figure of this kind shows a single unknown. */
export const showsOneUnknown = (kind: PlotKind): boolean => ['bands', 'map', 'profiles'].includes(kind)

/** A figure of one of the problem's kinds. Where it can show only one unknown, that is the one numbered `unknown`. */
export function solutionFigure(
  problem: Problem,
  solution: Plotted,
  kind = plotKindsOf(problem)[0],
  unknown = 0,
): Figure {
  const slice = new Slice(problem, solution)
  switch (kind) {
    case 'curves':
      return curvesFigure(problem, slice)
    case 'phase':
      return phaseFigure(problem, slice)
    case 'bands':
      return bandsFigure(problem, slice, unknown)
    case 'membership':
      return membershipFigure(problem, slice)
    case 'profiles':
      return profilesFigure(problem, slice, unknown)
    case 'map': {
      const name = nameFormula(valueNames(problem)[unknown])
      return (
        mapFigure(problem, slice, name, ['The solution ', name], (values) => values[unknown]) ??
        profilesFigure(problem, slice, unknown)
      )
    }
    case 'error':
      return errorFigure(problem, solution, slice.held)
  }
}

/** Places along each side of a heat map. */
const MAP_PLACES = 65

/** The time levels that a grid must keep for the figures, and `others`. Undefined if the problem needs no grid. */
export function timesToKeep(problem: Problem, others: readonly number[] = []): number[] | undefined {
  const time = axesOf(problem).find(({ name }) => name === problem.time)
  if (!time || problem.kind !== 'partial') return undefined
  const fine = evenlyAlong(time, MAP_PLACES)
  const times = problem.variables.length > 2 ? evenlyAlong(time, PROFILE_COUNT) : fine
  const early = EARLY_SHARES.map((share) => fine[share * (MAP_PLACES - 1)])
  return [...new Set([...times, ...early, ...others])].sort((a, b) => a - b)
}

/** Over the first two variables of space, or over space and time. There is none if only one time level was kept. */
function mapFigure(
  { variables, time }: Problem,
  slice: Slice,
  label: Label,
  subject: readonly Label[],
  pick: (values: readonly number[]) => number,
  count = MAP_PLACES,
): Figure | undefined {
  const [x, y] = slice.axes.slice(0, variables.length).sort((a, b) => Number(a.name === time) - Number(b.name === time))
  const [xs, ys] = [x, y].map((axis) => slice.placesAlong(axis, count))
  if (ys.length < 2) return undefined
  const values = xs.flatMap((u) => ys.map((v) => pick(slice.at({ [x.name]: u, [y.name]: v }))))
  const held = slice.heldBeside(x.name, y.name)
  return {
    caption: [...subject, ...heldPhrase(held), '.'],
    x: { label: nameFormula(x.name) },
    y: { label: nameFormula(y.name) },
    traces: [],
    field: { label: heldLabel(label, held), xs, ys, values },
    isToScale: y.name !== time,
  }
}

/** A figure that stands alone has no caption, so its colour bar says where the other variables are held. */
function heldLabel(label: Label, held: readonly [string, number][]): Label {
  if (held.length === 0) return label
  const place = placeFormula(held)
  if (typeof label === 'string') return `${label} at ${place.text}`
  return { text: `${label.text}, ${place.text}`, latex: `${label.latex},\\ ${place.latex}` }
}

/** The gap between a solution and the exact one. */
function errorFigure(problem: Problem, solution: Plotted, held: Slice['held']): Figure {
  const exact = exactValues(problem)
  const at = (point: readonly number[]): number[] => {
    const values = Array.from(solution.at(point))
    return Array.from(exact?.(point) ?? [], (truth, k) => Math.abs(values[k] - truth))
  }
  const errors = new Slice(problem, { at, times: solution.times }, held)
  const subject = 'The error against the exact solution'
  // An error may be all rounding, and the contours of noise are long: hence the coarser grid.
  const map =
    problem.variables.length > 1 &&
    mapFigure(problem, errors, 'absolute error', [subject], (gaps) => Math.max(...gaps), 33)
  return map || errorCurvesFigure(problem, errors, subject)
}
