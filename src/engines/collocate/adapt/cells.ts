/** The cells of an adaptive mesh, each with its own number of collocation points. */
import type { Mesh } from '../mesh.js'

export interface Cell {
  readonly from: number
  readonly to: number
  readonly points: number
  /** Only in the last of a row of cells that shrink towards one point. */
  readonly tip?: Tip
}

export interface Tip {
  /** That point, an edge of the cell. */
  readonly at: number
  /** The number of cells in the row. */
  readonly depth: number
  /** The tip of the round before, from which the rate of convergence follows. */
  readonly before?: { readonly width: number; readonly influence: number }
}

/** Each cell of a row is this many times as far from its point as the next. Near the least cost for any power. */
export const GRADING = 6
const TIP_POINTS = 6

export const widthOf = ({ from, to }: Cell): number => to - from

export const meshOf = (cells: readonly Cell[]): Mesh => [cells[0].from, ...cells.map(({ to }) => to)]

export const pointCount = (cells: readonly Cell[]): number => cells.reduce((total, { points }) => total + points, 0)

/** The most points that doubles can keep apart from the edges of a cell. */
export function roomIn({ from, to }: Pick<Cell, 'from' | 'to'>): number {
  return Math.floor(Math.sqrt((to - from) / (4 * Number.EPSILON * Math.max(Math.abs(from), Math.abs(to)))))
}

export function cutAt(cell: Cell, x: number): Cell[] {
  const tipIn = (edge: number): Tip | undefined => (cell.tip?.at === edge ? cell.tip : undefined)
  return [
    { ...cell, to: x, tip: tipIn(cell.from) },
    { ...cell, from: x, tip: tipIn(cell.to) },
  ]
}

/** A row of cells towards the tip: one for each entry of `points`, the widest first, and then the tip itself. */
export function graded(cell: Cell, tip: Tip, points: readonly number[], tipPoints = TIP_POINTS): Cell[] {
  const far = tip.at === cell.from ? cell.to : cell.from
  const edge = (level: number): number => (level === 0 ? far : tip.at + (far - tip.at) / GRADING ** level)
  const between = (a: number, b: number, count: number): Cell => {
    const ends = { from: Math.min(a, b), to: Math.max(a, b) }
    return { ...ends, points: Math.min(count, roomIn(ends)) }
  }
  const row = points.map((count, level) => between(edge(level), edge(level + 1), count))
  row.push({ ...between(edge(points.length), tip.at, tipPoints), tip: { ...tip, depth: tip.depth + points.length } })
  return tip.at === cell.from ? row.reverse() : row
}

/** More points alone would hardly lessen the error of a singularity, so each tip is also cut this often. */
const FINER_LEVELS = 2

/** For each cell, those that stand for it in the solve that it is checked against. */
export function finer(cells: readonly Cell[]): Cell[][] {
  return cells.map((cell) => {
    const points = cell.points + Math.max(3, Math.round(cell.points / 4))
    return cell.tip ? graded(cell, cell.tip, new Array(FINER_LEVELS).fill(points), points) : [{ ...cell, points }]
  })
}
