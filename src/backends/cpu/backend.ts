import { frameLayout, type Stencil } from '../../compile/stencil.js'
import { LefflerError } from '../../error.js'
import { shortNumber } from '../../wording.js'
import {
  type Backend,
  type Combination,
  type CompiledStencil,
  type Field,
  type Fill,
  type Lattice,
  layoutOf,
  onAllPlanes,
  wrapCopies,
} from '../backend.js'
import type { BackendName } from '../name.js'
import { combineCommand, type HeapField, stencilCommands } from './commands.js'
import { Queue } from './queue.js'
import { type Batch, frameSpace } from './sweep.js'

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

  field(lattice: Lattice, fill?: Fill): Field {
    const layout = layoutOf(lattice)
    const origin = layout.origin - (lattice.first ?? 0) * layout.strides[0]
    const field = { lattice, ...layout, origin, start: this.allocate(layout.size) }
    if (fill) this.unfilled.push([field, fill])
    return field
  }

  compile(stencil: Stencil): CompiledStencil {
    const command = stencilCommands(stencil, this.machine.compile(stencil))
    const { totals } = frameLayout(stencil)
    const run: CompiledStencil['run'] = (box, fields, scalars) => this.queue.add(command(box, fields, scalars))
    const reduce: CompiledStencil['reduce'] = async (box, fields, scalars) => {
      run(box, fields, scalars)
      const { heap, frames } = await this.flush()
      return stencil.reductions.map((kind, k) => {
        const parts = frames.map((frame) => heap[frame + totals + k])
        return kind === 'sum' ? parts.reduce((sum, part) => sum + part) : Math.max(...parts)
      })
    }
    return { run, reduce }
  }

  combine(combination: Combination): void {
    this.queue.add(combineCommand(onAllPlanes(combination)))
  }

  exchange(field: Field): void {
    for (const copy of wrapCopies(field)) this.queue.add(combineCommand(copy))
  }

  /** Queues a call that gets the field itself. It may read the planes at the two ends, and write the halo. */
  transfer(field: Field, call: (values: Float64Array) => void): void {
    const { start, size, lattice } = field as HeapField
    this.queue.addTransfer(() => call(this.reserve().subarray(start, start + size)), lattice)
  }

  /** Takes the memory for the fields so far, and fills the new ones. Gives the heap. */
  reserve(): Float64Array {
    const heap = this.machine.reserve(this.used)
    for (const [{ start, size, lattice }, fill] of this.unfilled)
      fill(heap.subarray(start, start + size), -lattice.halo[0], lattice.shape[0] + lattice.halo[0])
    this.unfilled = []
    return heap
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
    const sweeps = this.queue.take()
    const needed = sweeps.reduce((most, sweep) => Math.max(most, frameSpace(sweep)), 0)
    if (needed > this.frames.space) {
      const space = 2 * LINE * Math.ceil(needed / LINE)
      this.frames = { scratch: this.allocate(space * this.machine.threads), space }
    }
    return { heap: this.reserve(), frames: await this.machine.run({ sweeps, ...this.frames }) }
  }
}
