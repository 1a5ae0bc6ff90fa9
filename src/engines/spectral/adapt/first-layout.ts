/** The first layout of each axis, from the data alone. */
import { compileFunction } from '../../../compile/compile.js'
import { differentiate } from '../../../expr/calculus/differentiate.js'
import type { Node } from '../../../expr/node.js'
import { isZero } from '../../../expr/tree/arithmetic.js'
import { dependsOn } from '../../../expr/tree/search.js'
import { multiplyVector } from '../../../numeric/matrix.js'
import { maxNorm } from '../../../numeric/vector.js'
import { samplesBetween } from '../../../problem/traits/orders.js'
import type { Form } from '../form/form.js'
import { hasJump } from '../form/space-terms.js'
import { createAxis, interpolation } from '../space/axis.js'
import { type Layout, sizeOfLayout } from '../space/layout.js'
import { leastSize, originOf, refined, WIDENING } from './refine.js'
import { type Decay, Spectrum } from './spectrum.js'
import type { Traits } from './traits.js'

/** A datum along one line. `weight` is how much its errors count. */
interface Profile {
  readonly at: (x: number) => number
  readonly weight: number
  /** Shared by the lines of one datum: its largest value seen so far. */
  readonly extent: { size: number }
}

const FIRST_SIZE = 12
/** By the number of axes: the data alone may ask for so many points along each. */
const MOST_FIRST = [240, 64, 24]
const ROUNDS = 12
/** The equation smooths its source. */
const SOURCE_WEIGHT = 1e-3
/** The length of an infinite axis that is measured if the data do not settle, as in `sample`. */
const WINDOW = 10
const MOST_DEGREE = 6

/** With the error that is left in the data. */
export function firstLayout(
  form: Form,
  traits: readonly Traits[],
  axis: number,
  target: number,
): { layout: Layout; error: number } {
  const own = traits[axis]
  const sources = own.sources.flatMap((node) => profilesOf(form, traits, axis, node, SOURCE_WEIGHT))
  const starts = own.starts.flatMap((node) => profilesOf(form, traits, axis, node, 1))
  const isBounded = own.ends.every(Number.isFinite)
  let layout = isBounded
    ? finiteLayout(form, axis, own, [...starts, ...sources])
    : infiniteLayout(form, own, [...starts, ...sources], target)
  // Under a fractional operator, a smooth solution has a source that is singular at the ends.
  const profiles =
    own.operators.length > 0 && layout.kind !== 'fourier'
      ? [...starts, ...sources.map((source) => interior(source, own))]
      : [...starts, ...sources]
  for (let round = 0; ; round++) {
    const decays = decaysOf(form, axis, layout, own, profiles)
    const error = Math.max(...decays.map((decay) => decay.error))
    const next = refined(layout, decays, own, { target, growth: 1.6, enrichment: 0 })
    if (error <= target || round === ROUNDS || layout.isOpen || sizeOfLayout(next) > MOST_FIRST[traits.length - 1])
      return { layout, error }
    layout = next
  }
}

/** A profile faded out towards both ends, and of less weight. */
function interior(profile: Profile, { ends: [from, to] }: Traits): Profile {
  const fade = (x: number): number =>
    Number.isFinite(to - from) ? ((4 * (x - from) * (to - x)) / (to - from) ** 2) ** 4 : 1
  return { ...profile, weight: profile.weight / 100, at: (x) => profile.at(x) * fade(x) }
}

/** The datum on a few lines: through the landmarks of the other axes, and through places that follow no pattern. */
function profilesOf({ problem }: Form, traits: readonly Traits[], axis: number, node: Node, weight: number): Profile[] {
  const others = problem.variables.filter(({ name }) => name !== traits[axis].name && dependsOn(node, name))
  const f = compileFunction(node, [traits[axis].name, ...others.map(({ name }) => name)])
  let lines: number[][] = [[]]
  for (const { name, from, to } of others) {
    const samples = samplesBetween(from, to)
    const marks = traits.find((own) => own.name === name)?.landmarks.slice(0, 3) ?? [samples[64]]
    lines = lines.flatMap((line) => [samples[7], samples[32], samples[47], ...marks].map((value) => [...line, value]))
  }
  const extent = { size: 0 }
  return lines.map((line) => ({ at: (x) => f(x, ...line), weight, extent }))
}

function cellsOf(edges: readonly number[], traits: Traits, axisCount: number): Layout['cells'] {
  const size = Math.max(edges.length > 3 && axisCount > 1 ? 8 : FIRST_SIZE, leastSize(traits) + 2)
  return edges.slice(1).map((to, k) => ({ from: edges[k], to, size }))
}

function finiteLayout({ variables }: Form, axis: number, traits: Traits, profiles: readonly Profile[]): Layout {
  const [from, to] = traits.ends
  const anchors = [from, ...traits.cuts, to]
  const cells = cellsOf(anchors, traits, variables.length)
  if (!variables[axis].periodic) return { kind: 'cells', cells, anchors }
  const places = [0, 0.013, 0.21, 0.43, 0.5, 0.77].map((part) => from + part * (to - from))
  const size = Math.max(0, ...profiles.flatMap(({ at }) => places.map((x) => Math.abs(at(x)) || 0)))
  const isSeamless = profiles.every(({ at }) =>
    places.slice(0, 2).every((x) => !(Math.abs(at(x) - at(x + to - from)) > 1e-6 * size)),
  )
  const isSmooth = isSeamless && traits.cuts.length === 0 && traits.operators.length === 0
  const isFourier = isSmooth || traits.operators.includes('riesz')
  return isFourier
    ? { kind: 'fourier', cells: [{ from, to, size: FIRST_SIZE + 1 }], anchors }
    : { kind: 'ring', cells, anchors }
}

/** Cells that widen up to where the data have settled. Data that never do are polynomials, or get a window. */
function infiniteLayout({ variables }: Form, traits: Traits, profiles: readonly Profile[], target: number): Layout {
  const origin = originOf(traits)
  const anchors = [...traits.ends.filter(Number.isFinite), ...traits.cuts]
  const sides = [-1, 1].filter((_, end) => !Number.isFinite(traits.ends[end]))
  const reaches = sides.map((side) =>
    Math.max(WINDOW, ...profiles.map((profile) => settledFrom(profile, origin, side, traits, target))),
  )
  const window = [sides.includes(-1) ? origin - WINDOW : origin, sides.includes(1) ? origin + WINDOW : origin] as const
  const settles = reaches.every(Number.isFinite)
  const degree = Math.max(...[...traits.starts, ...traits.sources].map((node) => degreeOf(node, traits.name)))
  if (!settles && sides.length === 2 && degree <= MOST_DEGREE && traits.operators.length === 0)
    return {
      kind: 'cells',
      cells: [{ from: window[0], to: window[1], size: degree + 3 }],
      anchors,
      window,
      isOpen: true,
    }
  const edges = [origin, ...traits.cuts]
  for (const [k, side] of sides.entries()) {
    const furthest = Math.max(settles ? reaches[k] : 2 * WINDOW, ...traits.cuts.map((x) => 2 * side * (x - origin)))
    for (let distance = settles ? 2 : WINDOW; ; distance = settles ? WIDENING * distance : distance + WINDOW) {
      if (edges.every((x) => Math.abs(x - origin - side * distance) > distance / 8))
        edges.push(origin + side * distance)
      if (distance >= furthest) break
    }
  }
  const cells = cellsOf(
    [...new Set(edges)].sort((a, b) => a - b),
    traits,
    variables.length,
  )
  return { kind: 'cells', cells, anchors, window: settles ? undefined : window }
}

/** The distance from which a datum stays near its limit; infinite if there is none. */
function settledFrom({ at }: Profile, origin: number, side: number, { landmarks }: Traits, target: number): number {
  const marks = landmarks.map((x) => side * (x - origin)).filter((distance) => distance > 0)
  const distances = [...marks, ...Array.from({ length: 160 }, (_, k) => 1.2 ** (k - 20))].sort((a, b) => a - b)
  const samples = distances
    .map((distance) => ({ distance, value: at(origin + side * distance) }))
    .filter(({ value }) => Number.isFinite(value))
  const [size, limit] = [Math.max(0, ...samples.map(({ value }) => Math.abs(value))), samples.at(-1)]
  const last = samples.findLastIndex(
    ({ value }) => Math.abs(value - (limit?.value ?? 0)) > Math.max(target, 1e-9) * size,
  )
  if (last >= samples.length - 3 && last >= 0) {
    const isSlow = Math.abs(samples[last].value - (limit?.value ?? 0)) < 1e-4 * size
    return isSlow ? 1e6 : Number.POSITIVE_INFINITY
  }
  return last < 0 ? 0 : samples[last + 1].distance
}

function degreeOf(node: Node, name: string): number {
  let slope = node
  for (let degree = 0; degree <= MOST_DEGREE && !hasJump(slope) && slope.parts < 500; degree++) {
    slope = differentiate(slope, name)
    if (isZero(slope)) return degree
  }
  return Number.POSITIVE_INFINITY
}

/** Coefficients can be fooled by a narrow or a fast feature, so each cell is also tried between its points. */
function decaysOf(
  { components }: Form,
  k: number,
  layout: Layout,
  traits: Traits,
  profiles: readonly Profile[],
): Decay[] {
  const axis = createAxis(
    traits.name,
    layout,
    components.map(({ sides }) => sides[k]),
  )
  const probes = layout.cells.map(({ from, to }) => [
    ...[0.137, 0.419, 0.552, 0.871].map((part) => from + part * (to - from)),
    ...traits.landmarks.filter((x) => from < x && x < to && !traits.cuts.includes(x)),
  ])
  const reading = interpolation(axis, probes.flat())
  const finite = (value: number): number => (Number.isFinite(value) ? value : 0)
  const sampled = profiles.map(({ at, extent }) => {
    const [values, truths] = [axis.samples, Float64Array.from(probes.flat())].map((xs) => xs.map((x) => finite(at(x))))
    extent.size = Math.max(extent.size, maxNorm(values), maxNorm(truths))
    return { values, misses: multiplyVector(reading, values).map((value, i) => Math.abs(value - truths[i])) }
  })
  const total = new Spectrum(axis)
  const misses = new Float64Array(reading.rows)
  for (const [p, { weight, extent }] of profiles.entries()) {
    const own = new Spectrum(axis)
    own.add(sampled[p].values, 1)
    total.merge(own, extent.size / weight)
    for (const [i, miss] of sampled[p].misses.entries())
      misses[i] = Math.max(misses[i], (miss * weight) / extent.size || 0)
  }
  let first = 0
  return total.decays().map((decay, cell) => {
    const miss = maxNorm(misses.subarray(first, first + probes[cell].length))
    first += probes[cell].length
    return miss > 30 * decay.error && miss > 1e-13 ? { ...decay, error: miss, rate: 1, peaks: [false, false] } : decay
  })
}
