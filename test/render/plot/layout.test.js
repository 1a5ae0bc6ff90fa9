import { expect, test } from 'vitest'
import { ringsAbove } from '../../../src/render/plot/contours.js'
import { stabilityFigure } from '../../../src/render/plot/figures/stability.js'
import { panelsOf } from '../../../src/render/plot/layout.js'
import { stretchesOf } from '../../../src/render/plot/paths.js'
import { scaleOf } from '../../../src/render/plot/scale.js'

/** Counterclockwise counts as positive. */
const areaOf = (rings) =>
  rings
    .flatMap((ring) => ring.map(([x, y], k) => (ring.at(k - 1)[0] * y - ring.at(k - 1)[1] * x) / 2))
    .reduce((a, b) => a + b, 0)

function fieldOf(f) {
  const places = Array.from({ length: 81 }, (_, k) => k / 20 - 2)
  return { label: 'f', xs: places, ys: places, values: places.flatMap((x) => places.map((y) => f(x, y))) }
}

test.each([
  ['a disc', (x, y) => 1 - Math.hypot(x, y), Math.PI],
  ['a ring, with its hole', (x, y) => 0.5 - Math.abs(Math.hypot(x, y) - 1), 2 * Math.PI],
  ['all but a disc', (x, y) => Math.hypot(x, y) - 1, 16 - Math.PI],
  ['two quadrants that meet at a saddle', (x, y) => (x - 0.01) * (y - 0.01), 8],
  ['the half that has values', (x) => (x < 0 ? Number.NaN : 1), 8],
])('contours enclose %s', (_, f, area) => {
  expect(areaOf(ringsAbove(fieldOf(f), 0))).toBeCloseTo(area, 1)
})

test.each([
  [{ range: [0, 1] }, [], '0 0.2 0.4 0.6 0.8 1'],
  [{ range: [-3e-9, 3e-9] }, [], '-3e-9 -2e-9 -1e-9 0 1e-9 2e-9 3e-9'],
  [{}, [7, 7, Number.NaN], '4 6 8 10'],
  [{ isLog: true }, [1e-3, 0, -1, 10], '1e-3 1e-2 1e-1 1e+0 1e+1'],
  [{ isLog: true }, [2, 50], '2 5 10 20 50'],
])('the ticks of %j over %j', (axis, data, ticks) => {
  const scale = scaleOf({ label: '', ...axis }, data)
  expect(scale.ticks.map(({ label }) => label.text).join(' ')).toBe(ticks)
})

test('a line is cut at the frame and at a gap, and loses the points that do not show', () => {
  const straight = Array.from({ length: 101 }, (_, k) => [k / 100, k / 50])
  const points = [...straight, [Number.NaN, 0], [0.5, 0], [1, 0]]
  const axis = { label: '', range: [0, 1] }
  const [{ traces }] = panelsOf({
    caption: [],
    x: axis,
    y: axis,
    traces: [{ style: 'line', colour: '#000000', points }],
  })
  expect(stretchesOf(traces[0].points).map((path) => path.flat().join(' '))).toEqual(['0 0 0.5 1', '0.5 0 1 0'])
})

test.each([1, -1])("the shading of Euler's regions leaves out, or fills, the unit disc (turning %d)", (turn) => {
  const angles = Array.from({ length: 400 }, (_, k) => (turn * k * Math.PI) / 200)
  const boundary = angles.map((angle) => ({ re: 1 - Math.cos(angle), im: Math.sin(angle) }))
  const shadedOf = (stable) => {
    const [{ x, y, traces }] = panelsOf(stabilityFigure({ boundary, stable }))
    return [Math.abs(areaOf(stretchesOf(traces[0].points))), (x.to - x.from) * (y.to - y.from)]
  }
  const [shaded, frame] = shadedOf('outside')
  expect(frame - shaded).toBeCloseTo(Math.PI, 1)
  expect(shadedOf('inside')[0]).toBeCloseTo(Math.PI, 1)
})
