import type { Stencil } from '../../compile/stencil.js'
import { LefflerError } from '../../error.js'
import {
  type Backend,
  type Box,
  type Combination,
  type CompiledStencil,
  type Field,
  type Fill,
  type Lattice,
  layoutOf,
} from '../backend.js'
import type { CpuBackend } from '../cpu/backend.js'
import { checksumOf } from './checksum.js'
import { type Copy, Slabs } from './slabs.js'
import type { World } from './world.js'

/** A field of which this rank holds a slab, from the plane `first` on. */
interface SlabField extends Field {
  readonly slab: Field
  readonly first: number
}

const slabsIn = (fields: readonly Field[]): Field[] => fields.map((field) => (field as SlabField).slab)

/**
 * Every rank runs the whole engine, and gives it the same commands. Each holds one slab of every field on a back end
 * of its own. Commands wait for the next sum or read, where the ranks agree to go on before any plane travels.
 */
export class MpiBackend implements Backend {
  readonly name = 'mpi'
  readonly epsilon = Number.EPSILON
  readonly stats: Backend['stats']
  private readonly world: World
  private readonly cpu: CpuBackend
  private readonly rank: number
  /** By lattice, the copies in which this rank has a part. */
  private readonly copies = new WeakMap<Lattice, Copy[]>()
  private slabs?: Slabs
  private waiting: (() => void | Promise<void>)[] = []
  /** The last field made since commands last ran. */
  private newest?: Field
  /** Of the numbers in the commands so far. Ranks that were given different problems would mix them silently. */
  private checksum = 0

  constructor(world: World, cpu: CpuBackend) {
    world.open()
    this.world = world
    this.cpu = cpu
    this.rank = world.link.rank
    this.stats = { ranks: world.link.size }
  }

  field(lattice: Lattice, fill?: Fill): SlabField {
    const { shape, halo, halvings } = lattice
    const [first, end] = halvings === undefined ? [0, shape[0]] : this.slabsOf(lattice).cutsOf(lattice).slice(this.rank)
    const own = { shape: shape.with(0, end - first), halo, wraps: false }
    const fillOwn: Fill = (values, from, to) => {
      fill?.(values, first + from, first + to)
      if (halvings === undefined) this.note(values)
    }
    this.note(shape)
    try {
      this.newest = this.cpu.field(own, fill && fillOwn, first)
    } catch (error) {
      if (!(error instanceof LefflerError)) throw error
      throw new LefflerError(
        'limit',
        'a slab of this grid is more than a rank can address; start more ranks, or lower n',
      )
    }
    return { lattice, slab: this.newest, first }
  }

  compile(stencil: Stencil): CompiledStencil {
    const own = this.cpu.compile(stencil)
    const clipped = new WeakMap<Box, Box>()
    const partOf = (box: Box, fields: readonly Field[], scalars: ArrayLike<number>): [Box, Field[], Float64Array] => {
      const part = clipped.get(box) ?? this.slabsOf(box.lattice).clip(box, this.rank)
      clipped.set(box, part)
      return [part, slabsIn(fields), this.note(scalars)]
    }
    this.note(stencil.program.constants)
    return {
      run: (box, fields, scalars) => {
        const part = partOf(box, fields, scalars)
        if (part[0].from[0] < part[0].to[0]) this.waiting.push(() => own.run(...part))
      },
      reduce: (box, fields, scalars) => {
        const part = partOf(box, fields, scalars)
        // Every rank adds the parts in one order, so all get the same bits and take the same branches.
        return this.together(async () =>
          this.world.link
            .gather(await own.reduce(...part))
            .map((parts, k) => (stencil.reductions[k] === 'sum' ? parts.reduce((a, b) => a + b) : Math.max(...parts))),
        )
      },
    }
  }

  combine({ targets, sources, matrix, keep }: Combination): void {
    const own = { targets: slabsIn(targets), sources: slabsIn(sources), matrix: this.note(matrix), keep: keep?.slice() }
    this.waiting.push(() => this.cpu.combine(own))
  }

  exchange(field: Field): void {
    const { rank } = this
    const copies = this.copiesOf(field.lattice)
    if (copies.length === 0) return
    this.waiting.push(async () => {
      const planes = await this.planesOf(field)
      const at = (plane: number): Float64Array => planes(plane, plane + 1)
      for (const { owner, plane, reader, place } of copies) if (owner === reader) at(place).set(at(plane))
      this.world.link.swap(
        copies
          .filter(({ reader }) => reader !== rank)
          .map(({ reader, plane }) => ({ peer: reader, values: at(plane) })),
        copies.filter(({ owner }) => owner !== rank).map(({ owner, place }) => ({ peer: owner, values: at(place) })),
      )
    })
  }

  /** Every rank gets the whole field, and so the same solution. */
  read(field: Field): Promise<Float64Array> {
    const { lattice } = field
    const { size, strides } = layoutOf(lattice)
    const whole = new Float64Array(size)
    const reach = this.slabsOf(lattice).reachOf(lattice)
    const cuts = reach.map((plane) => (plane + lattice.halo[0]) * strides[0])
    return this.together(async () => {
      const planes = await this.planesOf(field)
      whole.set(planes(reach[this.rank], reach[this.rank + 1]), cuts[this.rank])
      this.world.link.complete(whole, cuts)
      return whole
    })
  }

  async close(): Promise<void> {
    this.world.close()
    await this.cpu.close()
  }

  /** Runs the commands that wait, and then `last`. What may be refused, which is memory, comes before the meeting. */
  private async together<Result>(last: () => Promise<Result>): Promise<Result> {
    const { waiting, newest } = this
    this.waiting = []
    this.newest = undefined
    if (newest) await this.cpu.view(newest)
    this.world.agree(this.checksum)
    try {
      for (const command of waiting) await command()
      return await last()
    } catch (error) {
      return this.world.link.abort(error)
    }
  }

  /** This rank's planes of a field, once its back end has caught up. They are valid until the next command. */
  private async planesOf(field: Field): Promise<(from: number, to: number) => Float64Array> {
    const { lattice, slab, first } = field as SlabField
    const values = await this.cpu.view(slab)
    const [stride, lowest] = [layoutOf(lattice).strides[0], first - lattice.halo[0]]
    return (from, to) => values.subarray((from - lowest) * stride, (to - lowest) * stride)
  }

  private copiesOf(lattice: Lattice): Copy[] {
    const isOwn = ({ owner, reader }: Copy): boolean => owner === this.rank || reader === this.rank
    const copies = this.copies.get(lattice) ?? this.slabsOf(lattice).copiesOf(lattice).filter(isOwn)
    this.copies.set(lattice, copies)
    return copies
  }

  /** The engine starts on its finest lattice, which fixes the cuts. */
  private slabsOf(lattice: Lattice): Slabs {
    this.slabs ??= new Slabs(lattice, this.world.link.size)
    return this.slabs
  }

  /** Gives a copy of the numbers, which are now in the checksum. */
  private note(numbers: ArrayLike<number>): Float64Array {
    const copy = Float64Array.from(numbers)
    this.checksum = checksumOf(copy, this.checksum)
    return copy
  }
}
