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

/** What tells a jump in a singular cell, and the part of the axis at which grading towards it ends. Tuned. */
const JUMP = { error: 0.05, width: 3e-5 }
/** Towards infinity, each cell is so much wider than the one before. */
export const WIDENING = 3

/** The point from which an infinite axis spreads out. */
export const originOf = ({ ends }: Traits): number => ends.find(Number.isFinite) ?? 0

export const leastSize = ({ order }: Traits): number => order + 4

/** Raises the degree where the coefficients fall fast enough, and else splits the cell: in half, or towards an end. */
export function refined(layout: Layout, decays: readonly Decay[], traits: Traits, wish: Wish): Layout {
  // A fractional operator spreads the error at a singular point, and no other cell can be better than that.
  const spread = traits.operators.length > 0 ? Math.max(0, ...singularErrors(layout, decays)) : 0
  const cells = layout.cells.flatMap((cell, k) => {
    const decay = decays[k]
    const { size, singularSide } = cell
    const target = singularSide ? wish.target : Math.max(wish.target, spread)
    const enriched = wish.enrichment > 0 ? size + Math.max(2, Math.round(wish.enrichment * size)) : size
    // The size at which coefficients that go on falling at their rate would meet the target.
    const needed = size + 1 + Math.log(decay.error / target) / Math.log(decay.rate)
    const raised = Math.max(Math.ceil(Math.min(needed, wish.growth * size)), Math.ceil(1.15 * size), size + 2, enriched)
    if (layout.kind === 'fourier') return { ...cell, size: (decay.error <= target ? enriched : raised) | 1 }
    if (decay.error <= target) return { ...cell, size: enriched }
    if (singularSide && (spread > 0 || (decay.peaks[singularSide < 0 ? 0 : 1] && needed > size + 6)))
      return isHopeless(cell, decay, traits)
        ? { ...cell, size: enriched }
        : graded(cell, singularSide, decay, traits, wish)
    const isSplit =
      size >= LEAST_TO_SPLIT && needed > mostSize(decay, traits) && !layout.isOpen && !isNarrowest(cell, traits)
    return isSplit ? split(cell, decay, layout, traits, wish) : { ...cell, size: raised }
  })
  return { ...layout, cells }
}

function singularErrors({ cells }: Layout, decays: readonly Decay[]): number[] {
  return cells.map(({ singularSide }, k) => (singularSide ? decays[k].error : 0))
}

/** The error in the singular cells that more layers would not help. */
export function leastError(layout: Layout, decays: readonly Decay[], traits: Traits): number {
  return Math.max(
    ...singularErrors(layout, decays).map((error, k) => (isHopeless(layout.cells[k], decays[k], traits) ? error : 0)),
  )
}

/**
 * A cell is split if it would need more. Fractional operators are seldom smooth at the ends. On several axes, a mild
 * singularity in a corner takes fewer points with a high degree than with more cells. Tuned.
 */
function mostSize({ error, power, peaks }: Decay, { operators, axisCount }: Traits): number {
  if (operators.length > 0 || (error > JUMP.error && peaks.includes(true))) return 32
  return power > 3.5 && axisCount > 1 && peaks.includes(true) ? 128 : 64
}

function split(cell: Cell, decay: Decay, { anchors }: Layout, traits: Traits, wish: Wish): Cell[] {
  const { from, to, size } = cell
  const [left, right] = [from, to].map((end, k) => decay.peaks[k] && anchors.includes(end))
  if (left !== right) return graded(cell, left ? -1 : 1, decay, traits, wish)
  const middle = traits.landmarks.find((x) => Math.min(x - from, to - x) > (to - from) / 8) ?? (from + to) / 2
  const half = Math.max(Math.ceil(size * Math.max(0.625, 0.42 * wish.growth)), leastSize(traits))
  const halves = [
    { from, to: middle, size: half },
    { from: middle, to, size: half },
  ]
  return left ? halves.flatMap((own, k) => graded(own, 2 * k - 1, decay, traits, wish)) : halves
}

/** At a jump, the error stays however narrow the cell. It is narrow enough once that error has no effect further off. */
function isHopeless(cell: Cell, { error }: Decay, traits: Traits): boolean {
  return isNarrowest(cell, traits) || (error > JUMP.error && cell.to - cell.from < JUMP.width * lengthOf(traits))
}

const lengthOf = ({ ends: [from, to] }: Traits): number => (Number.isFinite(to - from) ? to - from : 1)

const isNarrowest = (cell: Cell, traits: Traits): boolean =>
  GRADING * (cell.to - cell.from) < narrowestWidth(cell, traits)

/**
 * Rounding errors grow like width^(1 - order), except under operators that take the values on a cell as they stand.
 * On several axes, though, narrow cells spoil the eigenfunctions, and each step then takes many corrections.
 */
function narrowestWidth({ from, to }: Cell, traits: Traits): number {
  const { operators, order, axisCount, isSteady } = traits
  const isWeak = operators.length > 0 && (order < 2 || operators.every((name) => !name.startsWith('caputo')))
  const weakShare = axisCount > 1 && !isSteady ? 1e-8 : 1e-13
  const share = isWeak ? weakShare : 1e-6 ** (1 / Math.max(order - 1, 1))
  return Math.max(share * lengthOf(traits), 1e-13 * Math.max(-from, to))
}

/** Coefficients k^-(1 + 2 gamma) belong to distance^gamma, from which follow the layers and the degree of each. */
function graded(cell: Cell, side: number, decay: Decay, traits: Traits, wish: Wish): Cell[] {
  const gamma = Math.min(Math.max((decay.power - 1) / 2, 0.4), 3)
  const excess = (decay.error / wish.target) * cell.size ** (2 * gamma)
  const width = cell.to - cell.from
  // Each layer cuts the error of the innermost cell by GRADING^gamma.
  const wanted = Math.log(excess / leastSize(traits) ** (2 * gamma)) / (-gamma * Math.log(GRADING))
  const most = Math.min(
    traits.operators.length > 0
      ? 4 * wish.growth
      : (decay.error > JUMP.error && cell.singularSide ? 2 : 1) * wish.growth,
    Math.log(narrowestWidth(cell, traits) / width) / Math.log(GRADING),
  )
  const layers = Math.max(1, Math.min(Math.ceil(wanted), Math.floor(most)))
  const edge = (layer: number): number => {
    const distance = layer > layers ? 0 : width * GRADING ** layer
    return layer === 0 ? (side < 0 ? cell.to : cell.from) : side < 0 ? cell.from + distance : cell.to - distance
  }
  const cells = Array.from({ length: layers + 1 }, (_, layer): Cell => {
    const own = 2 + Math.log(0.02 * excess * GRADING ** (gamma * layer)) / Math.log(GRADED_RATE)
    const size = Math.max(
      Math.ceil(Math.min(own, traits.axisCount > 1 ? 13 : 24)),
      leastSize(traits),
      layer === 0 ? Math.ceil(0.7 * cell.size) : 0,
    )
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
