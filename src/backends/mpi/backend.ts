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

/** A field of which this rank holds a slab. */
interface SlabField extends Field {
  readonly slab: Field
}

/** This rank's share of a lattice. */
interface Share {
  readonly slab: Lattice
  /** The copies in which it has a part. */
  readonly copies: readonly Copy[]
}

const slabsIn = (fields: readonly Field[]): Field[] => fields.map((field) => (field as SlabField).slab)

/**
 * Every rank runs the whole engine, and gives it the same commands. Each holds one slab of every field on a back end
 * of its own. Commands wait there for the next sum or read, where the ranks agree to go on before any plane travels.
 */
export class MpiBackend implements Backend {
  readonly name = 'mpi'
  readonly epsilon = Number.EPSILON
  readonly stats: Backend['stats']
  private readonly world: World
  private readonly cpu: CpuBackend
  private readonly rank: number
  private readonly shares = new WeakMap<Lattice, Share>()
  private slabs?: Slabs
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
    const isTable = lattice.halvings === undefined
    const own = isTable ? lattice : this.shareOf(lattice).slab
    const { first = 0 } = own
    const fillOwn: Fill = (values, from, to) => {
      fill?.(values, first + from, first + to)
      if (isTable) this.note(values)
    }
    this.note(lattice.shape)
    try {
      return { lattice, slab: this.cpu.field(own, fill && fillOwn) }
    } catch (error) {
      if (!(error instanceof LefflerError)) throw error
      throw new LefflerError(
        'limit',
        'a slab of this grid is more than a rank can address; start more ranks, or lower n',
      )
    }
  }

  compile(stencil: Stencil): CompiledStencil {
    const own = this.cpu.compile(stencil)
    const clipped = new WeakMap<Box, Box>()
    const partOf = (box: Box, fields: readonly Field[], scalars: ArrayLike<number>): [Box, Field[]] => {
      const { lattice } = box
      const part = clipped.get(box) ?? {
        ...this.slabsOf(lattice).clip(box, this.rank),
        lattice: this.shareOf(lattice).slab,
      }
      clipped.set(box, part)
      this.note(scalars)
      return [part, slabsIn(fields)]
    }
    this.note(stencil.program.constants)
    return {
      run: (box, fields, scalars) => {
        const [part, slabs] = partOf(box, fields, scalars)
        if (part.from[0] < part.to[0]) own.run(part, slabs, scalars)
      },
      reduce: (box, fields, scalars) => {
        const [part, slabs] = partOf(box, fields, scalars)
        // Every rank adds the parts in one order, so all get the same bits and take the same branches.
        return this.together(async () =>
          this.world.link
            .gather(await own.reduce(part, slabs, scalars))
            .map((parts, k) => (stencil.reductions[k] === 'sum' ? parts.reduce((a, b) => a + b) : Math.max(...parts))),
        )
      },
    }
  }

  combine({ targets, sources, matrix, keep }: Combination): void {
    this.note(matrix)
    this.cpu.combine({ targets: slabsIn(targets), sources: slabsIn(sources), matrix, keep })
  }

  exchange(field: Field): void {
    const { rank } = this
    const { slab } = field as SlabField
    const { copies } = this.shareOf(field.lattice)
    if (copies.length === 0) return
    this.cpu.transfer(slab, (values) => {
      const at = (plane: number): Float64Array => planesOf(slab.lattice, values, plane, plane + 1)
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
    const { lattice, slab } = field as SlabField
    const { size, strides } = layoutOf(lattice)
    const whole = new Float64Array(size)
    const reach = this.slabsOf(lattice).reachOf(lattice)
    const cuts = reach.map((plane) => (plane + lattice.halo[0]) * strides[0])
    return this.together(async () => {
      const values = await this.cpu.view(slab)
      whole.set(planesOf(slab.lattice, values, reach[this.rank], reach[this.rank + 1]), cuts[this.rank])
      this.world.link.complete(whole, cuts)
      return whole
    })
  }

  async close(): Promise<void> {
    this.world.close()
    await this.cpu.close()
  }

  /** Meets the other ranks, and then runs `work`. What may be refused, which is memory, comes before the meeting. */
  private async together<Result>(work: () => Promise<Result>): Promise<Result> {
    this.cpu.reserve()
    this.world.agree(this.checksum)
    try {
      return await work()
    } catch (error) {
      return this.world.link.abort(error)
    }
  }

  private shareOf(lattice: Lattice): Share {
    const known = this.shares.get(lattice)
    if (known) return known
    const slabs = this.slabsOf(lattice)
    const [first, end] = slabs.cutsOf(lattice).slice(this.rank)
    const share = {
      slab: { shape: lattice.shape.with(0, end - first), halo: lattice.halo, wraps: false, first },
      copies: slabs.copiesOf(lattice).filter(({ owner, reader }) => owner === this.rank || reader === this.rank),
    }
    this.shares.set(lattice, share)
    return share
  }

  /** The engine starts on its finest lattice, which fixes the cuts. */
  private slabsOf(lattice: Lattice): Slabs {
    this.slabs ??= new Slabs(lattice, this.world.link.size)
    return this.slabs
  }

  private note(numbers: ArrayLike<number>): void {
    this.checksum = checksumOf(Float64Array.from(numbers), this.checksum)
  }
}

/** The planes `from` <= i < `to` among the values of a slab. */
function planesOf(slab: Lattice, values: Float64Array, from: number, to: number): Float64Array {
  const [stride, lowest] = [layoutOf(slab).strides[0], (slab.first ?? 0) - slab.halo[0]]
  return values.subarray((from - lowest) * stride, (to - lowest) * stride)
}
