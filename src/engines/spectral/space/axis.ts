import { createMatrix, type Matrix } from '../../../numeric/matrix.js'
import type { Operator } from '../form/graph.js'
import type { Sides } from '../form/sides.js'
import { cellAxis } from './cell-axis.js'
import { fourierAxis } from './fourier-axis.js'
import type { Layout } from './layout.js'

/** The points along one variable. A function is given by its values at them. */
export interface Axis {
  readonly layout: Layout
  readonly points: Float64Array
  /** The same, moved just inside their cells, so that data which jump there are taken from the right side. */
  readonly samples: Float64Array
  /** The first point of each cell, then the number of all. */
  readonly starts: readonly number[]
  /** The point whose row holds condition k at an end (0 or 1), and those that hold condition k at the joints. */
  endSlot(end: number, k: number): number
  jointSlots(k: number): number[]
  matrixOf(operator: Operator): Matrix
  /** The weights that give the value at x from the points `first` onwards. */
  weightsAt(x: number): { readonly first: number; readonly weights: Float64Array }
  /** Takes the values on a cell to Chebyshev coefficients; or to those of each cosine and sine in turn. */
  spectrumOf(cell: number): Matrix
}

/** `sides` holds those of every equation along the axis. */
export function createAxis(name: string, layout: Layout, sides: readonly Sides[]): Axis {
  return layout.kind === 'fourier' ? fourierAxis(name, layout) : cellAxis(name, layout, sides)
}

/** Takes values on an axis to those at other places. */
export function interpolation(axis: Axis, places: ArrayLike<number>): Matrix {
  const matrix = createMatrix(places.length, axis.points.length)
  for (let i = 0; i < places.length; i++) {
    const { first, weights } = axis.weightsAt(places[i])
    matrix.data.set(weights, i * matrix.columns + first)
  }
  return matrix
}
