import type { Side } from '../../expr/node.js'

/** The rising edges of some cells. `[a, b]` is the mesh of one cell. */
export type Mesh = readonly number[]

/** Edges at from + (to - from) (i/cells)^grading. */
export function gradedMesh(from: number, to: number, cells: number, grading = 1): Mesh {
  return Array.from({ length: cells + 1 }, (_, i) => (i === cells ? to : from + (to - from) * (i / cells) ** grading))
}

/** Just beside x, and past any edge that differs from x only by rounding. */
export function beside(x: number, side: number): number {
  return side === 0 || !Number.isFinite(x) ? x : x + side * Math.max(4 * Number.EPSILON * Math.abs(x), Number.MIN_VALUE)
}

/** The cell that holds x. An edge belongs to the cell after it, unless it is approached from the left. */
export function cellOf(mesh: Mesh, x: number, side: Side): number {
  const place = beside(x, side < 0 ? -1 : 1)
  let [low, high] = [0, mesh.length - 2]
  while (low < high) {
    const middle = (low + high + 1) >> 1
    if (mesh[middle] <= place) low = middle
    else high = middle - 1
  }
  return low
}

/** The point at the part `fraction` of a cell. The two edges come out exactly. */
export function pointIn(mesh: Mesh, cell: number, fraction: number): number {
  return fraction === 1 ? mesh[cell + 1] : mesh[cell] + fraction * (mesh[cell + 1] - mesh[cell])
}

/** The side from which a cell sees the point at the part `fraction` of it. */
export function sideIn(fraction: number): Side {
  return fraction === 0 ? 1 : fraction === 1 ? -1 : 0
}

/** Calls `visit` with the part of [from, to] in each cell that it meets. */
export function forEachPart(
  mesh: Mesh,
  from: number,
  to: number,
  visit: (cell: number, start: number, end: number) => void,
): void {
  if (!(from < to)) return
  const first = cellOf(mesh, from, 1)
  const last = Math.max(first, cellOf(mesh, to, -1))
  for (let cell = first; cell <= last; cell++)
    visit(cell, cell === first ? from : mesh[cell], cell === last ? to : mesh[cell + 1])
}
