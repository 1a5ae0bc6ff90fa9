/** A figure as plain data. It knows nothing of the format in which it will be drawn. */
import type { Label } from '../formula.js'

/** A point that is not finite, or not positive on a logarithmic axis, breaks its line. */
export type Pair = readonly [number, number]

export interface Axis {
  readonly label: Label
  readonly isLog?: boolean
  /** By default, all the data with a little room. What lies outside is cut off. */
  readonly range?: Pair
  /** By default, round numbers. */
  readonly ticks?: readonly number[]
}

export interface Trace {
  /** A `marked` line has a mark at each point. An `area` is filled, and its holes run the other way round. */
  readonly style: 'line' | 'dashed' | 'marked' | 'guide' | 'area'
  readonly points: readonly Pair[]
  /** As `#rrggbb`. */
  readonly colour: string
  /** Its entry in the legend. */
  readonly label?: Label
}

/** Values over a grid, shown as bands of colour. */
export interface Field {
  readonly label: Label
  /** Both in rising order. */
  readonly xs: readonly number[]
  readonly ys: readonly number[]
  /** The value at `xs[i]` and `ys[j]` is `values[i*ys.length + j]`. */
  readonly values: readonly number[]
}

export interface Figure {
  /** A sentence, in pieces. */
  readonly caption: readonly Label[]
  readonly x: Axis
  readonly y: Axis
  /** Areas lie under lines. */
  readonly traces: readonly Trace[]
  readonly field?: Field
  /** A unit is as long on one axis as on the other, unless that would leave a thin strip. */
  readonly isToScale?: boolean
}

export const GAP: Pair = [Number.NaN, Number.NaN]
