import { Effort } from '../effort.js'
import { type Layout, pointCount, sizeOfLayout } from '../space/layout.js'
import type { Level } from './level.js'

/** In the units of `Effort`. */
const TOTAL = 3e10
const MOST_BYTES = 8e8
/** The bytes that a point takes while it is stepped. */
const POINT_BYTES = 4000
const MOST_ALONG = 2500

/** What a search may spend, and which grids that allows. */
export class Budget {
  readonly effort = new Effort()
  private readonly total: number
  /** The effort on a grid grows like this power of its points. Tuned. */
  private readonly power: number
  private spentBefore = 0

  constructor(axisCount: number, isDense: boolean, total = TOTAL) {
    this.total = total
    this.power = axisCount > 1 ? 1.3 : isDense ? 2.6 : 1.8
  }

  get spentShare(): number {
    return this.effort.spent / this.total
  }

  /** Starts on a grid. Its cost was only foreseen, so it may overdraw; and more so while there is no result at all. */
  open(hasResult: boolean): void {
    this.spentBefore = this.effort.spent
    this.effort.limit = (hasResult ? 1.3 : 2) * this.total
  }

  /** What is solved later, on demand, is not limited. */
  close(): void {
    this.effort.limit = Number.POSITIVE_INFINITY
  }

  /** Whether a grid fits into memory, and into this `share` of the total, to judge by the level just solved. */
  affords(level: Level, next: readonly Layout[], share: number): boolean {
    const { spent } = this.effort
    const ratio = pointCount(next) / level.grid.size
    const cost = (spent - this.spentBefore) / Math.max(level.time / level.aim.end, 0.3)
    const bytes = ratio * (1.3 * level.bytes + POINT_BYTES * level.grid.size * level.sizes.length)
    return spent + 1.2 * cost * ratio ** this.power <= share * this.total && bytes <= MOST_BYTES
  }
}

/** The operators along an axis are dense matrices. */
export const isTooLong = (layout: Layout): boolean => sizeOfLayout(layout) > MOST_ALONG
