import { frameLayout, type Stencil } from '../../compile/stencil.js'
import { LefflerError } from '../../error.js'
import { shortNumber } from '../../wording.js'
import {
  type Backend,
  type Box,
  type Combination,
  type CompiledStencil,
  type Field,
  type Fill,
  type Lattice,
  type Layout,
  layoutOf,
} from '../backend.js'
import type { BackendName } from '../name.js'
import { Queue } from './queue.js'
import { type Batch, COMBINE, COMBINE_FRAME, frameSpace } from './stage.js'

/** What differs between `js`, `wasm` and `threads`: where the heap lies, and what runs on it. */
export interface Machine {
  readonly name: BackendName
  readonly threads: number
  readonly mostBytes: number
  /** The heap, grown to hold `doubles` numbers. An earlier view of it may then be stale. */
  reserve(doubles: number): Float64Array
  /** The number of a new routine. */
  compile(stencil: Stencil): number
  /** Gives the index of each thread's last frame. */
  run(batch: Batch): number[] | Promise<number[]>
  close?(): Promise<void>
}

interface HeapField extends Field, Layout {
  readonly start: number
  readonly first: number
}

/** Fields start on a cache line, an odd number of lines apart, so that they do not compete for the same cache sets. */
const LINE = 8

/** A back end whose fields lie in one heap of doubles. */
export class CpuBackend implements Backend {
  readonly name: BackendName
  readonly epsilon = Number.EPSILON
  readonly stats: Backend['stats']
  private readonly machine: Machine
  private readonly queue = new Queue()
  /** The heap grows only when something must run, so a run that cannot fit is refused before it takes any memory. */
  private unfilled: [HeapField, Fill][] = []
  private used = 0
  private frames = { scratch: 0, space: 0 }

  constructor(machine: Machine) {
    this.machine = machine
    this.name = machine.name
    this.stats = machine.name === 'threads' ? { threads: machine.threads } : {}
  }

  /** For a slab of a larger lattice, `first` is the number by which boxes know its first plane. */
  field(lattice: Lattice, fill?: Fill, first = 0): Field {
    const layout = layoutOf(lattice)
    const origin = layout.origin - first * layout.strides[0]
    const field = { lattice, ...layout, origin, first, start: this.allocate(layout.size) }
    if (fill) this.unfilled.push([field, fill])
    return field
  }

  compile(stencil: Stencil): CompiledStencil {
    const { dimensions, reductions, reads, writes, program } = stencil
    const routine = this.machine.compile(stencil)
    const layout = frameLayout(stencil)
    const blank = new Float64Array(layout.constants + program.constants.length)
    blank.set(program.constants, layout.constants)
    for (const [k, kind] of reductions.entries())
      if (kind === 'max') blank[layout.totals + k] = Number.NEGATIVE_INFINITY
    const across = reads.filter(({ scale, offset }) => scale[0] !== 1 || offset[0] !== 0).map(({ field }) => field)

    const run = ({ lattice, from, to }: Box, fields: readonly Field[], scalars: ArrayLike<number>): void => {
      const frame = blank.slice()
      for (let axis = 0; axis < dimensions; axis++) {
        frame[2 * axis] = from[axis]
        frame[2 * axis + 1] = to[axis]
      }
      for (let k = 0, at = layout.fields; k < fields.length; k++) {
        const { start, origin, strides } = fields[k] as HeapField
        frame[at++] = start + origin
        for (let axis = 0; axis < dimensions - 1; axis++) frame[at++] = strides[axis]
      }
      for (let k = 0; k < stencil.scalars; k++) frame[layout.scalars + k] = scalars[k]
      this.queue.add(
        { routine, from: from[0], to: to[0], frame },
        {
          plane: layoutOf(lattice).strides[0],
          writes: writes.map((k) => fields[k]),
          readsAcross: across.map((k) => fields[k]),
        },
      )
    }
    const reduce: CompiledStencil['reduce'] = async (box, fields, scalars) => {
      run(box, fields, scalars)
      const { heap, frames } = await this.flush()
      return reductions.map((kind, k) => {
        const parts = frames.map((frame) => heap[frame + layout.totals + k])
        return kind === 'sum' ? parts.reduce((sum, part) => sum + part) : Math.max(...parts)
      })
    }
    return { run, reduce }
  }

  combine(combination: Combination): void {
    const { lattice, first } = combination.targets[0] as HeapField
    this.combinePlanes(combination, first, first + lattice.shape[0], 0)
  }

  exchange(field: Field): void {
    const { shape, halo, wraps } = field.lattice
    if (!wraps) return
    const copy = { targets: [field], sources: [field], matrix: Float64Array.of(1) }
    this.combinePlanes(copy, -halo[0], 0, shape[0])
    this.combinePlanes(copy, shape[0], shape[0] + halo[0], -shape[0])
  }

  async read(field: Field): Promise<Float64Array> {
    return (await this.view(field)).slice()
  }

  /** The field itself, once all that is queued has run. It is valid until the next command. */
  async view(field: Field): Promise<Float64Array> {
    const { start, size } = field as HeapField
    return (await this.flush()).heap.subarray(start, start + size)
  }

  async close(): Promise<void> {
    await this.machine.close?.()
  }

  /** The sources are read `shift` planes further on. */
  private combinePlanes(
    { targets, sources, matrix, keep }: Combination,
    from: number,
    to: number,
    shift: number,
  ): void {
    const { lattice, strides, first } = targets[0] as HeapField
    const [plane, count] = [strides[0], targets.length * sources.length]
    const frame = new Float64Array(COMBINE_FRAME.lists + 3 * targets.length + 2 * sources.length + count)
    frame.set([from, to, plane, targets.length, sources.length, keep ? 1 : 0])
    let at: number = COMBINE_FRAME.lists
    for (const field of targets) frame[at++] = (field as HeapField).start + (lattice.halo[0] - first) * plane
    for (const field of sources) frame[at++] = (field as HeapField).start + (lattice.halo[0] - first + shift) * plane
    if (keep) frame.set(keep, at)
    frame.set(matrix, at + targets.length)
    this.queue.add({ routine: COMBINE, from, to, frame }, { plane, writes: targets, readsAcross: shift ? sources : [] })
  }

  private allocate(doubles: number): number {
    const { name, mostBytes } = this.machine
    const start = this.used
    this.used += LINE * (Math.ceil(doubles / LINE) | 1)
    if (8 * this.used <= mostBytes) return start
    const cure = name === 'js' ? 'lower n' : 'lower n, or use the back end js or mpi'
    throw new LefflerError(
      'limit',
      `this grid needs more than the ${shortNumber(Math.round(mostBytes / 2 ** 30))} GiB that ${name} can address; ${cure}`,
    )
  }

  private async flush(): Promise<{ heap: Float64Array; frames: number[] }> {
    const stages = this.queue.take()
    const needed = stages.reduce((most, stage) => Math.max(most, frameSpace(stage)), 0)
    if (needed > this.frames.space) {
      const space = 2 * LINE * Math.ceil(needed / LINE)
      this.frames = { scratch: this.allocate(space * this.machine.threads), space }
    }
    const heap = this.machine.reserve(this.used)
    for (const [{ start, size, lattice }, fill] of this.unfilled)
      fill(heap.subarray(start, start + size), -lattice.halo[0], lattice.shape[0] + lattice.halo[0])
    this.unfilled = []
    return { heap, frames: await this.machine.run({ stages, ...this.frames }) }
  }
}
