import type { Cell, Layout } from '../space/layout.js'
import type { Decay } from './spectrum.js'
import type { Traits } from './traits.js'

export interface Wish {
  /** The error allowed on a cell. */
  readonly target: number
  /** A cell's size grows by this factor at most. */
  readonly growth: number
  /** If above 0, the cells that meet the target grow too: by two points, or by this part of their size. */
  readonly enrichment: number
}

/** Towards a singular point, each cell is this part of the one before (Gui and Babuška 1986). */
const GRADING = 0.2
/** On such a cell, the coefficients of a power of the distance fall by this factor. */
const GRADED_RATE = 2.6
/** A smaller cell is too coarse to show what kind of function it holds. */
const LEAST_TO_SPLIT = 16
/** A cell is split if it would need more. Fractional operators are seldom smooth at the ends. */
const MOST_SIZE = { local: 64, fractional: 32 }
/** Towards infinity, each cell is so much wider than the one before. */
export const WIDENING = 3

/** The point from which an infinite axis spreads out. */
export const originOf = ({ ends }: Traits): number => ends.find(Number.isFinite) ?? 0

export const leastSize = ({ order }: Traits): number => order + 4

/** Raises the degree where the coefficients fall fast enough, and else splits the cell: in half, or towards an end. */
export function refined(layout: Layout, decays: readonly Decay[], traits: Traits, wish: Wish): Layout {
  const cells = layout.cells.flatMap((cell, k) => {
    const decay = decays[k]
    const { size } = cell
    const enriched = wish.enrichment > 0 ? size + Math.max(2, Math.round(wish.enrichment * size)) : size
    if (decay.error <= wish.target) return { ...cell, size: layout.kind === 'fourier' ? enriched | 1 : enriched }
    const needed = size + 1 + Math.log(decay.error / wish.target) / Math.log(decay.rate)
    const raised = Math.max(Math.ceil(Math.min(needed, wish.growth * size)), Math.ceil(1.15 * size), size + 2, enriched)
    if (layout.kind === 'fourier') return { ...cell, size: raised | 1 }
    const most = traits.operators.length > 0 ? MOST_SIZE.fractional : MOST_SIZE.local
    const isRough = cell.singularSide !== undefined && decay.peaks[cell.singularSide < 0 ? 0 : 1] && needed > size + 6
    const pieces =
      !layout.isOpen &&
      (isRough || (size >= LEAST_TO_SPLIT && needed > most)) &&
      split(cell, decay, layout, traits, wish)
    return pieces || { ...cell, size: isRough ? enriched : raised }
  })
  return { ...layout, cells }
}

/** Undefined if the cell is as narrow as doubles allow. */
function split(cell: Cell, decay: Decay, { anchors, cells }: Layout, traits: Traits, wish: Wish): Cell[] | undefined {
  const { from, to, size } = cell
  const [left, right] = [from, to].map((end, k) => decay.peaks[k] && anchors.includes(end))
  const middle = traits.landmarks.find((x) => Math.min(x - from, to - x) > (to - from) / 8) ?? (from + to) / 2
  const half = Math.max(Math.ceil(size * Math.max(0.625, 0.45 * wish.growth)), leastSize(traits))
  const halves = [
    { from, to: middle, size: half },
    { from: middle, to, size: half },
  ]
  const narrowest = narrowestCell(traits, Math.max(Math.abs(from), Math.abs(to)), cells)
  if (to - from < narrowest / GRADING) return undefined
  if (left === right)
    return left ? halves.flatMap((own, k) => graded(own, 2 * k - 1, decay, narrowest, traits, wish)) : halves
  return graded(cell, left ? -1 : 1, decay, narrowest, traits, wish)
}

/** Rounding errors grow like width^(1 - order), except under operators that take the values on a cell as they stand. */
function narrowestCell({ operators, order, ends }: Traits, place: number, cells: readonly Cell[]): number {
  const length = Number.isFinite(ends[1] - ends[0])
    ? ends[1] - ends[0]
    : Math.min(1, cells[cells.length - 1].to - cells[0].from)
  const isWeak = operators.length > 0 && operators.every((name) => !name.startsWith('caputo'))
  return Math.max(length * (isWeak ? 1e-13 : 1e-6 ** (1 / Math.max(order - 1, 1))), 1e-13 * place)
}

/** Coefficients k^-(1 + 2 gamma) belong to distance^gamma, from which follow the layers and the degree of each. */
function graded(cell: Cell, side: number, decay: Decay, narrowest: number, traits: Traits, wish: Wish): Cell[] {
  const gamma = Math.min(Math.max((decay.power - 1) / 2, 0.4), 3)
  const excess = (decay.error / wish.target) * cell.size ** (2 * gamma)
  const width = cell.to - cell.from
  const wanted = Math.log(excess / leastSize(traits) ** (2 * gamma)) / (-gamma * Math.log(GRADING))
  const most = Math.min(
    traits.operators.length > 0 ? 4 * wish.growth : wish.growth,
    Math.log(narrowest / width) / Math.log(GRADING),
  )
  const layers = Math.max(1, Math.min(Math.ceil(wanted), Math.floor(most)))
  const edge = (layer: number): number => {
    const distance = layer > layers ? 0 : width * GRADING ** layer
    return layer === 0 ? (side < 0 ? cell.to : cell.from) : side < 0 ? cell.from + distance : cell.to - distance
  }
  const cells = Array.from({ length: layers + 1 }, (_, layer): Cell => {
    const own = 2 + Math.log(0.02 * excess * GRADING ** (gamma * layer)) / Math.log(GRADED_RATE)
    const size = Math.max(Math.ceil(Math.min(own, 24)), leastSize(traits), layer === 0 ? Math.ceil(0.7 * cell.size) : 0)
    const [from, to] = [edge(layer), edge(layer + 1)].sort((a, b) => a - b)
    return { from, to, size, singularSide: layer === layers ? side : undefined }
  })
  return side < 0 ? cells.reverse() : cells
}

/** One more cell towards each infinite end at which the solution still varies, or at all of them. */
export function lengthened(
  layout: Layout,
  decays: readonly Decay[],
  traits: Traits,
  { target, enrichment }: Wish,
): Layout {
  const cells = [...layout.cells]
  for (const [end, side] of [-1, 1].entries()) {
    const { variation } = decays[end * (decays.length - 1)]
    if (Number.isFinite(traits.ends[end]) || layout.isOpen) continue
    const count = layout.window ? 1 : variation > target ? 2 : enrichment > 0 ? 1 : 0
    for (let k = 0; k < count; k++) {
      const last = cells[end * (cells.length - 1)]
      const near = side < 0 ? last.from : last.to
      const far =
        near + side * (layout.window ? last.to - last.from : (WIDENING - 1) * Math.abs(near - originOf(traits)))
      const size = layout.window ? last.size : variation > target ? 12 : leastSize(traits)
      if (side < 0) cells.unshift({ from: far, to: near, size })
      else cells.push({ from: near, to: far, size })
    }
  }
  return { ...layout, cells }
}
