/** One solve on given cells. */
import type { Work } from '../../../work.js'
import { type Fallback, type Solved, solveSystem } from '../solve.js'
import { assemble, type System } from '../system.js'
import { type Cell, meshOf, pointCount, widthOf } from './cells.js'
import { discretise } from './discretise.js'
import { type Expansion, type Piecewise, reexpansionOf } from './piecewise.js'
import type { Setup } from './setup.js'

export interface Trial extends Solved {
  readonly cells: readonly Cell[]
  readonly system: System
  /** The coefficients that it started from, and those that it found. */
  readonly start: Float64Array
  readonly coefficients: Float64Array
  readonly pieces: readonly Piecewise[]
}

const LEAST_SCALE = 1e-200

/** `starts` has a function for each unknown. Rounding is judged only if there are cells that `counts` accepts. */
export function* solveOn(
  setup: Setup,
  cells: readonly Cell[],
  starts: readonly Expansion[],
  { fallback = 'none', counts }: { fallback?: Fallback; counts?: (cell: Cell) => boolean },
): Work<Trial> {
  const { space, equations } = discretise(setup, cells)
  const [start, scales] = [new Float64Array(space.size), new Float64Array(space.size)]
  const system = { ...assemble(equations, space), scales }
  const watched: number[] = []
  let offset = 0
  for (const [j, { order, isAuxiliary }] of setup.unknowns.entries())
    for (const cell of cells) {
      const size = cell.points + order
      start.set(starts[j](cell.from, cell.to, size), offset)
      // Term k is of the size of the k-th derivative times the k-th power of the width.
      const width = Math.min(widthOf(cell) / setup.unit, 1)
      for (let k = 0; k <= order; k++) scales.fill(Math.max(width ** k, LEAST_SCALE), offset + k, offset + size)
      if (!isAuxiliary && counts?.(cell)) for (let k = 0; k < size; k++) watched.push(offset + k)
      offset += size
    }
  const coefficients = system.linear ? new Float64Array(space.size) : start.slice()
  const watch = (x: Float64Array): Float64Array => new Float64Array(watched.length).map((_, k) => x[watched[k]])
  const solved = yield* solveSystem(system, coefficients, counts && watch, fallback)
  return { ...solved, cells, system, start, coefficients, pieces: splitByUnknown(setup, cells, coefficients) }
}

/** Views of the coefficients, unknown by unknown. */
export function splitByUnknown({ unknowns }: Setup, cells: readonly Cell[], coefficients: Float64Array): Piecewise[] {
  const mesh = meshOf(cells)
  let end = 0
  return unknowns.map(({ order }) => ({
    mesh,
    series: cells.map(({ points }) => {
      end += points + order
      return coefficients.subarray(end - points - order, end)
    }),
  }))
}

export const startsFrom = (pieces: readonly Piecewise[]): Expansion[] => pieces.map((piece) => reexpansionOf(piece))

export function coefficientCount({ unknowns }: Setup, cells: readonly Cell[]): number {
  return unknowns.reduce((total, { order }) => total + pointCount(cells) + order * cells.length, 0)
}
