import type { Stencil } from '../../compile/stencil.js'
import { shaderWith } from '../../compile/wgsl/module.js'
import { type Precision, TINY } from '../../compile/wgsl/number.js'
import { stencilToWgsl } from '../../compile/wgsl/stencil.js'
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
  nodesIn,
  onAllPlanes,
  type PlaneCombination,
  wrapCopies,
} from '../backend.js'
import { type Device, openDevice } from './device.js'
import { GpuMachine } from './machine.js'
import { flushFloor, underflow } from './range.js'
import { selfTest } from './self-test.js'

interface DeviceField extends Field, Layout {
  readonly start: number
}

/** In a reduction each thread takes this many nodes, and the host adds up the threads' parts in doubles. */
const NODES_PER_PART = 32

/** A thread for each node of each target. The frame holds four sizes, the targets, the sources, `keep` and the matrix. */
const COMBINE = `
let nodes = wholeAt(0);
let rows = wholeAt(1);
let columns = wholeAt(2);
let row = i32(thread) / nodes;
let node = i32(thread) % nodes;
let cell = wholeAt(4 + row) + node;
let keeps = 4 + rows + columns;
var sum = real(0);
if (wholeAt(3) != 0) { sum = times(realAt(keeps + row), load(cell)); }
for (var s = 0; s < columns; s++) {
  sum = plus(sum, times(realAt(keeps + (s + 1) * rows + row), load(wholeAt(4 + rows + s) + node)));
}
store(cell, sum);`

/** A device of its own, which has passed the self-test. */
export async function openWebGpu(precision: Precision): Promise<Backend> {
  const device = await openDevice()
  try {
    await selfTest(new WebGpuBackend(device, precision), device.description)
    return new WebGpuBackend(device, precision)
  } catch (error) {
    device.gpu.destroy()
    throw error
  }
}

/** A back end whose fields stay in one buffer on a device. Only what is read, and the parts of totals, come back. */
class WebGpuBackend implements Backend {
  readonly name = 'webgpu'
  readonly epsilon: number
  readonly stats: Backend['stats']
  private readonly precision: Precision
  private readonly machine: GpuMachine
  private readonly combiner: string
  private parts = { start: 0, size: 0 }
  private largestRead = 0

  constructor(device: Device, precision: Precision) {
    this.epsilon = precision === 'double' ? 2 ** -46 : 2 ** -23
    this.stats = { device: device.description, precision }
    this.precision = precision
    this.machine = new GpuMachine(device, precision)
    this.combiner = shaderWith(COMBINE, precision)
  }

  field(lattice: Lattice, fill?: Fill): DeviceField {
    const layout = layoutOf(lattice)
    const filled = (): Float64Array => {
      const values = new Float64Array(layout.size)
      fill?.(values, -lattice.halo[0], lattice.shape[0] + lattice.halo[0])
      return values
    }
    return { lattice, ...layout, start: this.machine.allocate(layout.size, fill && filled) }
  }

  compile(stencil: Stencil): CompiledStencil {
    const { machine } = this
    const { reductions, program } = stencil
    const shader = stencilToWgsl(stencil, this.precision)
    /** Gives the number of threads. */
    const run = (box: Box, fields: readonly Field[], scalars: ArrayLike<number>): number => {
      const count = nodesIn(box)
      const threads = reductions.length > 0 ? Math.ceil(count / NODES_PER_PART) : count
      const size = reductions.length * threads
      if (size > this.parts.size) this.parts = { start: machine.allocate(size), size }
      const wholes = [
        ...box.from.flatMap((from, axis) => [from, box.to[axis]]),
        ...reductions.map((_, k) => this.parts.start + k * threads),
        ...(fields as DeviceField[]).flatMap(({ start, origin, strides }) => [start + origin, ...strides.slice(0, -1)]),
      ]
      machine.call({ shader, count, threads, wholes, reals: [scalars, program.constants] })
      return threads
    }
    const reduce: CompiledStencil['reduce'] = async (box, fields, scalars) => {
      const threads = run(box, fields, scalars)
      const values = await machine.download(this.parts.start, reductions.length * threads)
      return reductions.map((kind, k) => {
        const parts = values.subarray(k * threads, (k + 1) * threads)
        return kind === 'sum'
          ? parts.reduce((sum, part) => sum + part, 0)
          : parts.reduce((most, part) => Math.max(most, part), Number.NEGATIVE_INFINITY)
      })
    }
    return { run, reduce }
  }

  combine(combination: Combination): void {
    this.combinePlanes(onAllPlanes(combination))
  }

  exchange(field: Field): void {
    for (const copy of wrapCopies(field)) this.combinePlanes(copy)
  }

  async read(field: Field): Promise<Float64Array> {
    const { start, size } = field as DeviceField
    const values = await this.machine.download(start, size)
    this.largestRead = Math.max(this.largestRead, flushFloor(values))
    return values
  }

  checkScale(): void {
    if (this.largestRead > 0 && this.largestRead < TINY) throw underflow()
  }

  async close(): Promise<void> {
    this.machine.device.gpu.destroy()
  }

  private combinePlanes({ targets, sources, matrix, keep, from, to, shift }: PlaneCombination): void {
    const { lattice, strides } = targets[0] as DeviceField
    const nodes = (to - from) * strides[0]
    const startsOf = (fields: readonly Field[], plane: number): number[] =>
      (fields as DeviceField[]).map(({ start }) => start + (lattice.halo[0] + plane) * strides[0])
    const sizes = [nodes, targets.length, sources.length, keep ? 1 : 0]
    this.machine.call({
      shader: this.combiner,
      count: nodes * targets.length,
      threads: nodes * targets.length,
      wholes: [...sizes, ...startsOf(targets, from), ...startsOf(sources, from + shift)],
      reals: [keep ?? new Float64Array(targets.length), matrix],
    })
  }
}
