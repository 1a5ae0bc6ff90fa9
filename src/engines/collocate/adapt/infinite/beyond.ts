/** A solution on a domain that was cut off, carried on beyond the cut. */

import { taylorValue } from '../../kernel/far-field.js'
import { type Cell, cutAt } from '../cells.js'
import type { Converged, Start } from '../converge.js'
import { FAR_UNIT } from '../form/truncate.js'
import { type Curve, type Expansion, type Piecewise, peakOf, reexpansionOf, valueAt } from '../piecewise.js'
import type { Setup } from '../setup.js'

export interface Lengthened extends Converged {
  /** The distance from 0 at which an infinite domain is cut off, or 0 if it is finite. */
  readonly reach: number
  /** Each unknown on the whole domain. */
  readonly curves: readonly Curve[]
  /** If the values far out never settled: the distance up to which the error holds. */
  readonly horizon?: number
}

/** The power with which a function seems to grow beyond an end: 1 for the stream function of a boundary layer. */
function degreeAt(pieces: Piecewise, end: number): number {
  const size = Math.max(...pieces.series.map(peakOf))
  const degree = Math.round((end * valueAt(pieces, end, 1) * Math.sign(valueAt(pieces, end))) / size) || 0
  return Math.abs(valueAt(pieces, end)) < size / 2 || degree > 3 ? 0 : Math.max(degree, 0)
}

/** Beyond the cut each unknown goes on as its Taylor polynomial of that degree. */
export function extended(solution: Converged, reach: number): Lengthened {
  const curves = solution.pieces.map((pieces) => {
    const ends = [pieces.mesh[0], pieces.mesh[pieces.mesh.length - 1]]
    const taylors = ends.map((end) =>
      Array.from({ length: 1 + degreeAt(pieces, end) }, (_, k) => valueAt(pieces, end, k)),
    )
    return (x: number): number => {
      if (ends[0] <= x && x <= ends[1]) return valueAt(pieces, x)
      const side = x < ends[0] ? 0 : 1
      return taylorValue(taylors[side], x - ends[side])
    }
  })
  return { ...solution, reach, curves }
}

/** The error of an unknown that grows like x^k is measured against that growth. */
export function growthOf({ pieces, reach }: Lengthened): Setup['growth'] {
  const degrees = pieces.map((piece) => [piece.mesh[0], reach].map((end) => degreeAt(piece, end)))
  return (unknown, x) => Math.max(1, Math.abs(x) / FAR_UNIT) ** degrees[unknown][x < 0 ? 0 : 1]
}

export function expansionsOf({ pieces, curves }: Lengthened): Expansion[] {
  return pieces.map((piece, j) => reexpansionOf(piece, curves[j]))
}

const NEW_POINTS = 16

/** The old cells, without a row towards an old end, and new ones, each four times as far out as the last. */
export function startBeyond(shorter: Lengthened, setup: Setup): Start {
  const { cells, margins, reach } = shorter
  const isOldEnd = (x: number): boolean => Math.abs(x) === reach
  const hasRow = cells.some(({ tip }) => tip && isOldEnd(tip.at))
  const kept = cells.filter(({ from, to }) => !hasRow || Math.max(-from, to) < 0.95 * reach)
  const outwards = (first: number, last: number): number[] => {
    const count = Math.ceil(Math.log(last / first) / Math.log(4))
    const isNear = !(last / first > 1) || count > 12
    return isNear ? [last] : Array.from({ length: count }, (_, k) => (k === count - 1 ? last : first * 4 ** (k + 1)))
  }
  const between = (edges: readonly number[]): Cell[] =>
    edges.slice(1).map((to, k) => ({ from: edges[k], to, points: NEW_POINTS }))
  const [low, high] = [kept[0].from, kept[kept.length - 1].to]
  const left = low === setup.from ? [] : between([...outwards(low, setup.from).reverse(), low])
  let all = [...left, ...kept, ...between([high, ...outwards(high, setup.to)])]
  for (const cut of setup.cuts)
    all = all.flatMap((cell) =>
      cell.from + 1e-10 * Math.abs(cut) < cut && cut < cell.to - 1e-10 * Math.abs(cut) ? cutAt(cell, cut) : [cell],
    )
  return {
    cells: all,
    functions: expansionsOf(shorter),
    margins: margins.filter(({ at }) => !isOldEnd(at)),
  }
}
