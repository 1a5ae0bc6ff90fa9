/** Which rank holds which planes, and which planes travel. Nothing here touches MPI. */
import type { Box, Lattice } from '../backend.js'

/** A plane that one rank owns, and its place in the halo of another, or of the same. */
export interface Copy {
  readonly owner: number
  readonly plane: number
  readonly reader: number
  readonly place: number
}

export class Slabs {
  private readonly cuts: readonly number[]

  /** An edge is set from the planes next to it, so no slab is thinner than a stencil. Ranks left over hold nothing. */
  constructor({ shape: [planes], halo: [halo] }: Lattice, ranks: number) {
    const used = Math.max(1, Math.min(ranks, Math.floor(planes / (2 * halo + 1))))
    this.cuts = Array.from({ length: ranks + 1 }, (_, rank) => Math.floor((planes * Math.min(rank, used)) / used))
  }

  /** Rank k owns the planes from the entry k up to the next. On a coarse lattice that may be none. */
  cutsOf({ shape: [planes], halvings = 0 }: Lattice): number[] {
    const end = this.cuts[this.cuts.length - 1]
    return this.cuts.map((cut) => (cut === end ? planes : Math.min(planes, Math.ceil(cut / 2 ** halvings))))
  }

  /** The same, with the planes beyond an end given to the rank that owns that end. */
  reachOf(lattice: Lattice): number[] {
    const [planes, halo] = [lattice.shape[0], lattice.halo[0]]
    return this.cutsOf(lattice).map((cut) => (cut === 0 ? -halo : cut === planes ? planes + halo : cut))
  }

  /** The part of a box that a rank computes. */
  clip({ lattice, from, to }: Box, rank: number): Box {
    const reach = this.reachOf(lattice)
    const start = Math.max(from[0], reach[rank])
    return { lattice, from: from.with(0, start), to: to.with(0, Math.max(start, Math.min(to[0], reach[rank + 1]))) }
  }

  /** What fills every halo. An empty slab needs one only while the next finer slab, which reads it, is not empty. */
  copiesOf(lattice: Lattice): Copy[] {
    const { shape, halo, wraps, halvings = 0 } = lattice
    const [cuts, planes, finer] = [this.cutsOf(lattice), shape[0], 2 ** Math.max(0, halvings - 1)]
    return cuts.slice(1).flatMap((end, reader) => {
      const [start, stop] = [reader, reader + 1].map((rank) => Math.ceil(this.cuts[rank] / finer))
      if (cuts[reader] === end && start === stop) return []
      return Array.from({ length: halo[0] }, (_, depth) => [cuts[reader] - 1 - depth, end + depth])
        .flat()
        .filter((place) => wraps || (place >= 0 && place < planes))
        .map((place) => {
          const plane = ((place % planes) + planes) % planes
          return { owner: cuts.findLastIndex((cut) => cut <= plane), plane, reader, place }
        })
    })
  }
}
