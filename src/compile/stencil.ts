import type { Program } from './program.js'

/** 0 reads a table that lacks the axis, 2 a finer grid and 1/2 a coarser one. */
export type Scale = 0 | 0.5 | 1 | 2

/** At the node i, the value of a field at floor(scale i) + offset, axis by axis. */
export interface Access {
  /** The field's place in the list that a run is given. */
  readonly field: number
  readonly scale: readonly Scale[]
  readonly offset: readonly number[]
}

export type Reduction = 'sum' | 'max'

/**
 * A program that runs at every node of a box. Its inputs are the `reads` and then the scalars. Its outputs go to the
 * fields `writes` at the node itself, and those that remain are reduced over the box. A node's reads come before its
 * writes, and no node reads what another writes, so the nodes may run in any order.
 */
export interface Stencil {
  readonly program: Program
  readonly dimensions: number
  readonly fields: number
  readonly scalars: number
  readonly reads: readonly Access[]
  readonly writes: readonly number[]
  readonly reductions: readonly Reduction[]
}

/**
 * On a CPU, a stencil takes its arguments from a frame of doubles. First come `from` and `to` for each axis; these
 * are the places of the rest. A field is given by the index of its node 0, and then its strides but the last.
 */
export interface FrameLayout {
  readonly totals: number
  readonly fields: number
  readonly scalars: number
  readonly constants: number
}

export function frameLayout({ dimensions, reductions, fields, scalars }: Stencil): FrameLayout {
  const firstField = 2 * dimensions + reductions.length
  const firstScalar = firstField + dimensions * fields
  return { totals: 2 * dimensions, fields: firstField, scalars: firstScalar, constants: firstScalar + scalars }
}

/** Every read, and then every write. */
export function accessesOf({ reads, writes, dimensions }: Stencil): Access[] {
  const [scale, offset] = [new Array<Scale>(dimensions).fill(1), new Array<number>(dimensions).fill(0)]
  return [...reads, ...writes.map((field) => ({ field, scale, offset }))]
}

/** The index that an access takes along an axis, from the node's own `i0`, `i1`, ..., as JavaScript and WGSL write it. */
export function indexAlong({ scale, offset }: Access, axis: number): string {
  const scaled = { 0: '0', 0.5: `(i${axis} >> 1)`, 1: `i${axis}`, 2: `2 * i${axis}` }[scale[axis]]
  return `(${scaled} + ${offset[axis]})`
}
