import type { DerivedSeries, Result } from '../../derive/series/derived.js'
import type { Approximation } from '../../engines/approximation.js'
import type { Node } from '../../expr/node.js'
import { finish, perform } from '../../work.js'
import type { Run } from '../method.js'
import { type Option, optional, whole } from '../options.js'

/** The terms left out get a warning when they pass this part of the solution, unless `tol` says otherwise. */
const USUAL_TOLERANCE = 1e-6

export const termsOption = (help: string, most: number): Option<number | undefined> =>
  optional(whole(help, 0, { least: 0, most }))

/** What cannot be trusted in a sum, at the usual tolerance. */
export const warningsOf = (result: Result): readonly string[] => finish(result.assess(USUAL_TOLERANCE)).warnings

/** The best sum of a series, as a solution. */
export const bestApproximation = async (series: DerivedSeries, run: Run): Promise<Approximation> =>
  approximationOf(await perform(series.best(), run.monitor), run)

/** A sum of a series as a solution. Its formulas are derived when they are first asked for. */
export async function approximationOf(result: Result, { tol = USUAL_TOLERANCE, monitor }: Run): Promise<Approximation> {
  let known: { readonly formulas?: Node[] } | undefined
  return {
    ...(await perform(result.assess(tol), monitor)),
    at: (point) => result.at(point),
    residual: (point) => result.residual(point),
    get expressions() {
      known ??= { formulas: result.formulas() }
      return known.formulas
    },
  }
}
