/** A back end's commands as tasks for the queue: their frames, and what they touch. */
import type { Access, Stencil } from '../../compile/stencil.js'
import { type Box, type Field, type Lattice, type Layout, type PlaneCombination, rowsIn } from '../backend.js'
import { COMBINE, type Task } from './task.js'

export interface HeapField extends Field, Layout {
  readonly start: number
}

export interface Command {
  readonly task: Task
  readonly lattice: Lattice
  readonly writes: readonly Field[]
  /** The fields that it reads in another plane than the one that it writes, or in three dimensions in another row. */
  readonly readsAcross: readonly Field[]
  /** How many planes or rows away those reads go. */
  readonly reach: number
}

type StencilCommand = (box: Box, fields: readonly Field[], scalars: ArrayLike<number>) => Command

/** The commands that run a stencil, which was compiled as the given routine. Their frames follow `frameLayout`. */
export function stencilCommands(stencil: Stencil, routine: number): StencilCommand {
  const { dimensions, reductions, reads, writes, program } = stencil
  const totals = reductions.map((kind) => (kind === 'max' ? Number.NEGATIVE_INFINITY : 0))
  const across = reads.filter((access) => reachOf(access) > 0)
  const reach = Math.max(0, ...across.map(reachOf))

  return ({ lattice, from, to }, fields, scalars) => {
    const frame: number[] = []
    for (let axis = 0; axis < dimensions; axis++) frame.push(from[axis], to[axis])
    for (const total of totals) frame.push(total)
    for (const { start, origin, strides } of fields as HeapField[]) {
      frame.push(start + origin)
      for (let axis = 0; axis < dimensions - 1; axis++) frame.push(strides[axis])
    }
    for (let k = 0; k < stencil.scalars; k++) frame.push(scalars[k])
    for (const constant of program.constants) frame.push(constant)
    const rows = dimensions === 3 ? { from: from[1], to: to[1] } : undefined
    return {
      task: { routine, planes: { from: from[0], to: to[0] }, rows, frame },
      lattice,
      writes: writes.map((k) => fields[k]),
      readsAcross: across.map(({ field }) => fields[field]),
      reach,
    }
  }
}

/** A read at another scale is of another lattice, whose writes belong to another sweep. */
function reachOf({ scale, offset }: Access): number {
  const cutAxes = offset.length === 3 ? [0, 1] : [0]
  return Math.max(...cutAxes.map((axis) => (scale[axis] === 1 ? Math.abs(offset[axis]) : 0)))
}

/** Its frame follows `COMBINE_FRAME`. */
export function combineCommand({ targets, sources, matrix, keep, from, to, shift }: PlaneCombination): Command {
  const { lattice, strides } = targets[0] as HeapField
  const { first = 0, halo } = lattice
  const plane = strides[0]
  const rows = rowsIn(lattice)
  const row = rows ? strides[1] : plane
  const origin = (halo[0] - first) * plane - (rows?.from ?? 0) * row

  const frame = [from, to, 0, 1, plane, row, targets.length, sources.length, keep ? 1 : 0]
  for (const field of targets) frame.push((field as HeapField).start + origin)
  for (const field of sources) frame.push((field as HeapField).start + origin + shift * plane)
  for (let r = 0; r < targets.length; r++) frame.push(keep?.[r] ?? 0)
  for (let k = 0; k < matrix.length; k++) frame.push(matrix[k])
  for (let k = 0; k < targets.length + sources.length; k++) frame.push(0)
  return {
    task: { routine: COMBINE, planes: { from, to }, rows, frame },
    lattice,
    writes: targets,
    readsAcross: shift === 0 ? [] : sources,
    // The far end of a lattice that wraps lies next to the halo.
    reach: shift === 0 ? 0 : halo[0],
  }
}
