/** How far out a problem says that something happens. A solve on a shorter domain would show no sign of it. */

import { compileFunction } from '../../../../compile/compile.js'
import { asLine } from '../../../../expr/calculus/switches.js'
import { isInfinite } from '../../../../expr/tree/arithmetic.js'
import { findAll, freeSymbols } from '../../../../expr/tree/search.js'
import { evaluate } from '../../../../expr/values/evaluate.js'
import { switchesIn } from '../../../adaptive/form/switches.js'
import { dataIn } from '../form/data.js'
import { type Restated, residualsOf } from '../form/restated.js'
import type { Curve } from '../piecewise.js'

/** Data are scanned at 32 points an octave, up to a million. */
const SCANNED = Array.from({ length: 640 }, (_, k) => 2 ** (k / 32))
/** Data die out if they stay below half their peak over so many of the last samples. */
const LAST_SAMPLES = 64
/** Data that still change beyond this sample level off gradually, which the solution shows by itself. */
const LATEST_CHANGE = 400
/** A cut lies this many times as far out as a landmark. */
const CLEARANCE = 1.5

export interface Landmarks {
  /** A power of two beyond all points that the conditions name, and beyond the peak of each known function that dies out. */
  readonly least: number
  /** A distance beyond all points that the data name, as tanh(x - 10000) does. Short of it, no solution has settled. */
  readonly farthest: number
}

export function landmarksOf(form: Restated): Landmarks {
  const { variable, from } = form
  const residuals = residualsOf(form)
  const data = dataIn(residuals, variable)
  const named = findAll(residuals, 'unknown')
    .map(({ args }) => args[0])
    .filter((point) => freeSymbols(point).size === 0 && !isInfinite(point))
    .map((point) => Math.abs(evaluate(point)))
  const peaks = data.flatMap((node) => {
    const f = compileFunction(node, [variable])
    return (isInfinite(from) ? [-1, 1] : [1]).map((sign) => lastEventOf((x) => f(sign * x)))
  })
  const zeros = switchesIn(data, [variable])
    .flatMap((part) => asLine(part, variable)?.zero ?? [])
    .map((zero) => evaluate(zero))
  return {
    least: 2 ** Math.ceil(Math.log2(CLEARANCE * Math.max(0.5, ...named, ...peaks.filter((peak) => peak > 1)))),
    farthest: CLEARANCE * Math.max(0, ...zeros.filter((x) => x > evaluate(from)).map(Math.abs)),
  }
}

/** Where f peaks if it dies out, and else where it last changes. */
function lastEventOf(f: Curve): number {
  const values = SCANNED.map((x) => Math.abs(f(x)) || 0)
  const peak = values.indexOf(Math.max(...values))
  if (values.slice(-LAST_SAMPLES).every((value) => value <= values[peak] / 2)) return SCANNED[peak]
  const lastChange = values.findLastIndex((value) => value !== values[values.length - 1])
  return SCANNED[lastChange < LATEST_CHANGE ? lastChange : 0] ?? 0
}
