/**
 * The error of a solve is its distance from a finer one. Its residual in the finer system, cut up by cells and solved
 * for with that system's Jacobian, shows how much of this error each cell causes, wherever that comes to light.
 */

import { type Cell, pointCount } from './cells.js'
import type { Converged } from './converge.js'
import { boundOf, type Expansion, peakOf } from './piecewise.js'
import type { Setup } from './setup.js'
import { splitByUnknown, type Trial } from './trial.js'

/** A number for each of the user's unknowns and each fine cell. */
type Profile = readonly (readonly number[])[]

export interface Comparison {
  readonly cells: readonly Cell[]
  readonly peaks: Profile
  readonly differences: Profile
  /** For each coarse cell, the part of the differences that it causes. */
  effects(): readonly Profile[]
  readonly roundingError: number
}

/** The fine solve started from the coarse one. `families` has the fine cells of each coarse cell. */
export function compare(setup: Setup, fine: Trial, families: readonly (readonly Cell[])[]): Comparison {
  const { cells, system, start, coefficients, solver } = fine
  const profileOf = (x: Float64Array, size = boundOf): Profile =>
    splitByUnknown(setup, cells, x)
      .filter((_, j) => !setup.unknowns[j].isAuxiliary)
      .map(({ series }, j) =>
        series.map((terms, k) => size(terms) / (setup.growth?.(j, (cells[k].from + cells[k].to) / 2) ?? 1)),
      )
  const effectsOfCells = (): Profile[] => {
    const residual = new Float64Array(system.rows)
    system.residual(start, residual)
    const perEquation = pointCount(cells)
    let end = 0
    return families.map((family) => {
      const [first, effect] = [end, new Float64Array(system.rows)]
      end += pointCount(family)
      for (let at = 0; at < setup.equations.length * perEquation; at += perEquation)
        effect.set(residual.subarray(at + first, at + end), at + first)
      solver?.(effect)
      return profileOf(effect)
    })
  }
  let effects: Profile[] | undefined
  return {
    cells,
    peaks: profileOf(coefficients, peakOf),
    differences: profileOf(coefficients.map((value, i) => value - start[i])),
    effects() {
      effects ??= effectsOfCells()
      return effects
    },
    roundingError: fine.roundingError,
  }
}

/** The neighbourhood of a singular point that the error leaves out. */
export interface Margin {
  readonly at: number
  readonly width: number
  readonly isUnbounded: boolean
}

/** An unbounded unknown has its size measured this many margins away. */
const SIZE_MARGINS = 100

export function isOutside({ from, to }: Pick<Cell, 'from' | 'to'>, margins: readonly Margin[]): boolean {
  return margins.every(({ at, width }) => from < at - width || to > at + width)
}

export interface Estimate {
  /** By unknown: the largest absolute error, and the largest magnitude. */
  readonly errors: readonly number[]
  readonly sizes: readonly number[]
  /** The largest error relative to its unknown's size. */
  readonly relative: number
  /** For each coarse cell, the relative error that it causes. */
  influences(): number[]
}

/** Where convergence is slow, the finer solve may keep two thirds of the error: twice the difference. */
export const SAFETY = 2
/** An unknown that is this small beside the others, and has no digit, is zero. */
const ZERO_SIZE = 1e-13

export function estimateOf(comparison: Comparison, margins: readonly Margin[]): Estimate {
  const { cells, peaks, differences, roundingError } = comparison
  const largestOf = (profile: Profile, left: readonly Margin[]): number[] =>
    profile.map((values) =>
      values.reduce((most, value, k) => (isOutside(cells[k], left) ? Math.max(most, value) : most), 0),
    )
  const wider = margins.map((margin) => ({ ...margin, width: margin.width * (margin.isUnbounded ? SIZE_MARGINS : 1) }))
  const magnitudes = largestOf(peaks, wider)
  const rounding = largestOf(peaks, margins).map((peak) => peak * (4 * Number.EPSILON))
  const errors = largestOf(differences, margins).map(
    (gap, j) => SAFETY * gap + rounding[j] + roundingError * magnitudes[j],
  )
  const most = Math.max(...magnitudes, Number.MIN_VALUE)
  const sizes = magnitudes.map((size, j) => (size <= ZERO_SIZE * most && errors[j] >= size / 100 ? most : size))
  const relativeOf = (values: readonly number[]): number => Math.max(...values.map((value, j) => value / sizes[j]))
  return {
    errors,
    sizes,
    relative: relativeOf(errors),
    influences: () => comparison.effects().map((effect) => SAFETY * relativeOf(largestOf(effect, margins))),
  }
}

/** For each of the user's unknowns: the largest gap between another function and a solution, within `horizon` of 0. */
export function gapsBetween(
  others: readonly Expansion[],
  { errors, pieces, margins }: Converged,
  { growth }: Setup,
  horizon = Number.POSITIVE_INFINITY,
): number[] {
  return errors.map((_, j) => {
    const { mesh, series } = pieces[j]
    const gaps = series.map((terms, k) => {
      const [from, to] = [mesh[k], mesh[k + 1]]
      if (from >= horizon || to <= -horizon || !isOutside({ from, to }, margins)) return 0
      const difference = others[j](from, to, terms.length).map((term, i) => term - terms[i])
      return boundOf(difference) / (growth?.(j, (from + to) / 2) ?? 1)
    })
    return Math.max(...gaps)
  })
}

/** The solution with `factor` times the gaps added to its errors. */
export function withGaps<T extends Converged>(solution: T, gaps: readonly number[], factor = 1): T {
  const errors = solution.errors.map((error, j) => error + factor * gaps[j])
  return { ...solution, errors, relative: Math.max(...errors.map((error, j) => error / solution.sizes[j])) }
}
