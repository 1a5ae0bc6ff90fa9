/** What the grid engine asks of a back end. All that knows of equations, edges or iterations stays in the engine. */
import type { Stencil } from '../compile/stencil.js'
import type { BackendName } from './name.js'

/**
 * The nodes 0 <= i < `shape` along each axis, with `halo` more beyond each end. The last axis runs fastest.
 * A plane is all the nodes with one index along the first axis, and a slab is a range of planes.
 */
export interface Lattice {
  readonly shape: readonly number[]
  readonly halo: readonly number[]
  /** Whether the first axis is periodic. */
  readonly wraps: boolean
  /**
   * How often the first axis of the grid was halved to give this one: plane i belongs with the grid's plane
   * i 2^`halvings`. Missing for a small table, which is never written and which every process holds whole.
   */
  readonly halvings?: number
  /** For one process's slab of a larger lattice, the number by which boxes know its first plane. */
  readonly first?: number
}

/** The indices `from` <= i < `to`. */
export interface Range {
  readonly from: number
  readonly to: number
}

export const planesIn = ({ first = 0, shape }: Lattice): Range => ({ from: first, to: first + shape[0] })

/** In three dimensions, the rows of a plane, halo included. */
export const rowsIn = ({ shape, halo }: Lattice): Range | undefined =>
  shape.length === 3 ? { from: -halo[1], to: shape[1] + halo[1] } : undefined

/** One number at each node of a lattice, held by a back end. */
export interface Field {
  readonly lattice: Lattice
}

/** Writes the planes `from` <= i < `to`, halo included, one after another into `values`. */
export type Fill = (values: Float64Array, from: number, to: number) => void

/** The nodes `from` <= i < `to` of a lattice, which may reach into its halo. */
export interface Box {
  readonly lattice: Lattice
  readonly from: readonly number[]
  readonly to: readonly number[]
}

export interface CompiledStencil {
  run(box: Box, fields: readonly Field[], scalars: ArrayLike<number>): void
  /** For a stencil with reductions: runs it, and gives their totals over the whole box. A sum passes on a NaN. */
  reduce(box: Box, fields: readonly Field[], scalars: ArrayLike<number>): Promise<number[]>
}

/**
 * targets[r] = keep[r] targets[r] + sum over s of matrix[s * targets.length + r] sources[s], at every node.
 * All are on one lattice, and no target is a source. Without `keep` the targets are not read.
 */
export interface Combination {
  readonly targets: readonly Field[]
  readonly sources: readonly Field[]
  readonly matrix: ArrayLike<number>
  readonly keep?: ArrayLike<number>
}

/** A combination on the planes `from` <= i < `to` alone. Its sources are read `shift` planes further on. */
export interface PlaneCombination extends Combination, Range {
  readonly shift: number
}

export function onAllPlanes({ targets, sources, matrix, keep }: Combination): PlaneCombination {
  const { from, to } = planesIn(targets[0].lattice)
  return { targets, sources, matrix, keep, from, to, shift: 0 }
}

/** The copies from the far ends that make an exchange, where one process holds the whole lattice. */
export function wrapCopies(field: Field): PlaneCombination[] {
  const {
    shape: [planes],
    halo: [halo],
    wraps,
  } = field.lattice
  if (!wraps) return []
  const copy = { targets: [field], sources: [field], matrix: [1] }
  return [
    { ...copy, from: -halo, to: 0, shift: planes },
    { ...copy, from: planes, to: planes + halo, shift: -planes },
  ]
}

/**
 * Commands take effect in their order, but may be queued: only `reduce` and `read` wait, and the engine awaits each
 * before its next command. It may reuse an array that it passed as soon as the call returns.
 */
export interface Backend {
  readonly name: BackendName
  /** The relative rounding error of its arithmetic, which sets where an iteration stops. */
  readonly epsilon: number
  /** Added to the solution's `stats`, such as the number of threads. */
  readonly stats: Readonly<Record<string, number | string>>
  /** A new field, zero unless `fill` is given. It refuses one that does not fit. */
  field(lattice: Lattice, fill?: Fill): Field
  compile(stencil: Stencil): CompiledStencil
  combine(combination: Combination): void
  /**
   * Comes between a write of a field and a read of it from another plane. Each slab gets the `halo` planes on either
   * side from their owners. If the lattice wraps, those beyond an end come from the other end; else they are left alone.
   */
  exchange(field: Field): void
  /** A copy of the whole field, halo included. What the halo holds does not matter. */
  read(field: Field): Promise<Float64Array>
  /** Comes after the last read, and refuses a result that was all too small for the back end's numbers. */
  checkScale?(): void
  /** Frees everything. It is called once, after a failure too. */
  close(): Promise<void>
}

/** Where a lattice's nodes lie in an array: node i is at `origin` + sum of i `strides`. */
export interface Layout {
  readonly strides: readonly number[]
  readonly origin: number
  readonly size: number
}

export function layoutOf({ shape, halo }: Lattice): Layout {
  const strides = shape.map(() => 0)
  let [size, origin] = [1, 0]
  for (let axis = shape.length - 1; axis >= 0; axis--) {
    strides[axis] = size
    origin += halo[axis] * size
    size *= shape[axis] + 2 * halo[axis]
  }
  return { strides, origin, size }
}

export const nodesIn = ({ from, to }: Box): number =>
  from.reduce((total, start, axis) => total * Math.max(0, to[axis] - start), 1)
