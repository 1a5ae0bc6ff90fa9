import type { Complex } from '../../../number/complex.js'
import { type BandOrdering, bandOrdering } from '../../../numeric/factor/ordering.js'
import { type Matrix, rowOf } from '../../../numeric/matrix.js'
import { maxNorm } from '../../../numeric/vector.js'
import { type Add, bandedFactors, doubledFactors, type Factors } from '../../adaptive/solvers/factors.js'
import type { ShiftedSolve } from '../../adaptive/solvers/shifted.js'
import { type Band, bandOf } from '../../collocate/sampling/sampled.js'
import { checkMemory } from '../../memory-limit.js'
import type { Field, SpaceField } from '../form/graph.js'
import type { Leg, Tangent } from '../solve/tangent.js'
import { type Grid, strideOf } from '../space/grid.js'

/** What each memory multiplies a mode by: one number, or one for each point. */
export type Gains = (memory: Field) => readonly Complex[]

/** Inverts, or nearly, the Jacobian in which each memory is replaced by its gain. */
export interface Splitting {
  /** True if it inverts that matrix to rounding. */
  readonly isExact: boolean
  /** Takes note of the tangent's present slopes. */
  refresh(): void
  factor(gains: Gains, shift: number): ShiftedSolve | undefined
}

/** Above this size, a real matrix of twice the size is factored faster. Tuned. */
const MOST_COMPLEX = 48
/** A step keeps about so many matrices. */
const SHIFTS = 8

/**
 * The splitting by LU factors: banded if the operators are local and there are several cells. The columns are taken in
 * the stage's `scales`, or pivoting would let the rounding of a condition's large unknown swamp the others.
 */
export function directSplitting(tangent: Tangent, scales: Float64Array): Splitting {
  const { grid } = tangent.evaluator
  const size = grid.size * grid.form.components.length
  const band = narrowBand(tangent, size)
  const isDoubled = !band && size > MOST_COMPLEX
  const entries = size * (band ? 2 * band.lower + band.upper + 1 : isDoubled ? 4 * size : size)
  checkMemory((isDoubled ? 8 : 16) * SHIFTS * entries, `${size.toLocaleString('en-US')} coupled values`, 'loosen tol')
  const factorEffort = entries * (isDoubled ? 15 + size / 10 : 5 + 0.6 * (band?.lower ?? size))
  const stores: Factors[] = []
  return {
    isExact: true,
    refresh() {},
    factor(gains, shift) {
      stores[shift] ??= isDoubled ? doubledFactors(size) : bandedFactors(size, band)
      const { clear, add, factor } = stores[shift]
      const largest = maxNorm(scales)
      const units = scales.slice(0, size).map((scale) => (scale / largest > 1e-100 ? scale / largest : 1))
      clear()
      assemble(tangent, (row, column, re, im) => add(row, column, re * units[column], im * units[column]), gains)
      grid.effort.add(factorEffort)
      const solve = factor()
      if (!solve) return undefined
      return (re, im) => {
        solve(re, im)
        grid.effort.add(isDoubled ? entries : 3 * entries)
        for (let k = 0; k < size; k++) {
          re[k] *= units[k]
          im[k] *= units[k]
        }
      }
    },
  }
}

function narrowBand(tangent: Tangent, size: number): BandOrdering | undefined {
  const { axes } = tangent.evaluator.grid
  if (axes.every(({ layout }) => layout.cells.length < 3)) return undefined
  const pattern = Array.from({ length: size }, () => new Set<number>())
  assemble(tangent, (row, column) => pattern[row].add(column))
  if (pattern.reduce((total, columns) => total + columns.size, 0) > (size * size) / 4) return undefined
  const ordering = bandOrdering(pattern.map((columns) => [...columns]))
  return ordering.lower * (ordering.lower + ordering.upper) < (size * size) / 8 ? ordering : undefined
}

/** Follows each row back along each path. Without gains, it visits every entry that may ever be other than zero. */
function assemble(tangent: Tangent, add: Add, gains?: Gains): void {
  const { grid } = tangent.evaluator
  let entries = 0
  for (const [b, { equation, from, to }] of grid.blocks.entries())
    for (const { unknown, legs } of tangent.paths[b]) {
      let row = 0
      const last: Follow = (point, re, im) => {
        entries++
        add(row, unknown * grid.size + point, re, im)
      }
      const follow = legs.reduceRight((next, leg, k) => across(tangent, leg, legs[k + 1]?.field, next, gains), last)
      for (let k = 0; k < to.length; k++) {
        row = equation * grid.size + to[k]
        follow(from[k], 1, 0)
      }
    }
  grid.effort.add(15 * entries)
}

/** Takes a weight on a point of one field to the weights on the unknown. */
type Follow = (point: number, re: number, im: number) => void

function across(
  tangent: Tangent,
  { field, slope }: Leg,
  input: Field | undefined,
  next: Follow,
  gains?: Gains,
): Follow {
  const { grid } = tangent.evaluator
  if (field.kind === 'space') return acrossOperator(grid, field, next)
  const shape = grid.shapeOf(field)
  const map = input ? grid.mapOf(input, shape) : undefined
  if (!gains) return (point, re, im) => next(map ? map[point] : point, re, im)
  if (slope) {
    const [values, own] = [tangent.typical(slope), grid.mapOf(slope, shape)]
    return (point, re, im) => next(map ? map[point] : point, re * values[own[point]], im * values[own[point]])
  }
  const factors = gains(field)
  return (point, re, im) => {
    const gain = factors[factors.length > 1 ? point : 0]
    next(map ? map[point] : point, re * gain.re - im * gain.im, re * gain.im + im * gain.re)
  }
}

const bandsByMatrix = new WeakMap<Matrix, Band[]>()

function acrossOperator(grid: Grid, field: SpaceField, next: Follow): Follow {
  const matrix = grid.matrixOf(field)
  const { rows, columns } = matrix
  const bands = bandsByMatrix.get(matrix) ?? Array.from({ length: rows }, (_, i) => bandOf(rowOf(matrix, i)))
  bandsByMatrix.set(matrix, bands)
  const stride = strideOf(grid.shapeOf(field), field.axis)
  return (point, re, im) => {
    const line = Math.floor(point / stride)
    const { start, entries } = bands[line % rows]
    const first = (Math.floor(line / rows) * columns + start) * stride + (point % stride)
    for (let j = 0; j < entries.length; j++)
      if (entries[j] !== 0) next(first + j * stride, re * entries[j], im * entries[j])
  }
}
