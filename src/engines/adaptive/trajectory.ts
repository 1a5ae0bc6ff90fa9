import { type Matrix, multiplyTransposedVector } from '../../numeric/matrix.js'
import { grain } from './lengths.js'
import type { Nodes } from './nodes.js'
import type { Step } from './system.js'

export interface Piece extends Omit<Step, 'times'> {
  /** A row for each node. */
  readonly values: Matrix
}

/** Some signals over the steps taken so far. */
export class Trajectory {
  readonly nodes: Nodes
  readonly pieces: Piece[] = []
  private readonly basis: Float64Array

  constructor(nodes: Nodes) {
    this.nodes = nodes
    this.basis = new Float64Array(nodes.count)
  }

  add({ origin, offset, length }: Step, values: Matrix): void {
    this.pieces.push({ origin, offset, length, values })
  }

  /** The signals at a time. Up to `slack` after a break, their limits from the left of it. */
  at(time: number, slack: number): Float64Array {
    return this.beyond(time, 0, time - slack)
  }

  /**
   * The signals at base + offset, which is exact however small the offset if `base` is a break up to rounding.
   * `time` is about that sum, and settles on which side of a break it lies.
   */
  beyond(base: number, offset: number, time: number, into?: Float64Array): Float64Array {
    const { origin } = this.last((piece) => piece.origin < time)
    const lead = offset > 0 && Math.abs(base - origin) <= 4 * grain(time) ? 0 : base - origin
    const local = lead + offset
    const piece = this.last((other) => other.origin < origin || (other.origin === origin && other.offset < local))
    const u = Math.min(Math.max((local - piece.offset) / piece.length, 0), 1)
    return multiplyTransposedVector(piece.values, this.nodes.basisAt(piece.origin < origin ? 1 : u, this.basis), into)
  }

  /** The last piece that passes a test which holds up to some piece; the first if none does. */
  private last(isEarly: (piece: Piece) => boolean): Piece {
    let low = 0
    for (let high = this.pieces.length; high - low > 1; ) {
      const middle = (low + high) >> 1
      if (isEarly(this.pieces[middle])) low = middle
      else high = middle
    }
    return this.pieces[low]
  }
}
