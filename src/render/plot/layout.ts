/** All that two drawings of a figure must agree on: sizes, ranges, ticks, and paths cut to the frame. */
import { rampColour } from './colours.js'
import { ringsAbove } from './contours.js'
import { type Field, type Figure, GAP, type Pair, type Trace } from './figure.js'
import { clipped, stretchesOf, thinned } from './paths.js'
import { extentOf, roundStep, type Scale, scaleOf, shareOf, valueAt } from './scale.js'

/** One frame and what is in it. Sizes are in pixels. */
export interface Panel {
  readonly width: number
  readonly height: number
  /** A colour bar has none, and its y axis stands on the right. */
  readonly x?: Scale
  readonly y: Scale
  readonly traces: readonly Trace[]
}

const [WIDTH, HEIGHT, SQUARE, BAR_WIDTH] = [440, 270, 320, 14]

const MOST_BANDS = 24

/** The plot, and beside a heat map its colour bar. */
export function panelsOf(figure: Figure): Panel[] {
  const { field, isToScale } = figure
  const points = figure.traces.flatMap(({ style, points }) => (style === 'guide' ? [] : points))
  const [x, y] = [figure.x, figure.y].map((axis, k) =>
    scaleOf(
      field ? { ...axis, range: extentOf(k === 0 ? field.xs : field.ys) } : axis,
      points.map((point) => point[k]),
    ),
  )
  const aspect = (x.to - x.from) / (y.to - y.from)
  const keepsScale = isToScale && aspect > 1 / 2 && aspect < 3
  const width = keepsScale ? Math.round(Math.min(WIDTH, SQUARE * aspect)) : WIDTH
  const height = keepsScale ? Math.round(width / aspect) : HEIGHT
  const levels = field ? levelsOf(field) : []
  const bands = (outline: (level: number) => Pair[]): Trace[] =>
    levels
      .slice(0, -1)
      .map((level, k) => ({ style: 'area', points: outline(level), colour: rampColour(k / (levels.length - 2)) }))
  const areas = field ? bands((level) => joined(ringsAbove(field, level))) : []
  const plot = { width, height, x, y, traces: [...areas, ...figure.traces].map((trace) => framed(trace, x, y)) }
  if (!field) return [plot]
  const top = levels[levels.length - 1]
  const strip = (level: number): Pair[] => [
    [0, level],
    [1, level],
    [1, top],
    [0, top],
  ]
  const scale = scaleOf({ label: field.label, range: [levels[0], top] }, [])
  return [plot, { width: BAR_WIDTH, height, y: scale, traces: bands(strip) }]
}

/** Round numbers. The first band takes in what lies a hair below it, as -1e-17 does below 0. */
function levelsOf({ values }: Field): number[] {
  const [low, high] = extentOf(values)
  const step = roundStep(high - low, MOST_BANDS)
  const [first, last] = [Math.floor(low / step + 0.01), Math.ceil(high / step - 0.01)]
  return Array.from({ length: last - first + 1 }, (_, k) =>
    k === 0 ? Math.min(low, first * step) : (first + k) * step,
  )
}

const joined = (paths: readonly (readonly Pair[])[]): Pair[] => paths.flatMap((path) => [GAP, ...path]).slice(1)

function framed(trace: Trace, x: Scale, y: Scale): Trace {
  const paths = stretchesOf(trace.points.map(([u, v]) => [shareOf(x, u), shareOf(y, v)]))
    .flatMap((path) => clipped(path, trace.style === 'area'))
    .map((path) => (trace.style === 'marked' ? path : thinned(path)))
  return { ...trace, points: joined(paths).map(([u, v]) => [valueAt(x, u), valueAt(y, v)]) }
}
