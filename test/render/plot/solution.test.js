import { expect, test } from 'vitest'
import { readProblem } from '../../../src/problem/read.js'
import { plotKindsOf, solutionFigure } from '../../../src/render/plot/figures/solution.js'
import { sweepFigure } from '../../../src/render/plot/figures/sweep.js'
import { figureToLatexDocument } from '../../../src/render/plot/pgfplots.js'
import { figureToSvg } from '../../../src/render/plot/svg.js'
import { expectToCompile, testWithTex } from '../../support/latex.js'

const SPRING = readProblem("theta'' = -theta; theta(0) = 1; theta'(0) = 0; t in [0, 400]")
const HEAT = readProblem(`diff(u, t) = diff(u, x, 2); u(x, 0) = sin(x); u(0, t) = 0; u(pi, t) = 0
  x in [0, pi]; t in [0, 16]; exact u = exp(-t)*sin(x)`)
const FUZZY = readProblem("y' = y; y(0) = triangular(1, 2, 3); t in [0, 1]; r in [0, 1] level")

const spring = { at: ([t]) => [Math.cos(t)] }
const heat = { at: ([x, t]) => [Math.exp(-t) * Math.sin(x)] }
const fuzzy = { at: ([t, r]) => [(1 + r) * Math.exp(t), (3 - r) * Math.exp(t)] }

test('each problem has the figures that suit it', () => {
  expect([SPRING, HEAT, FUZZY].map((problem) => plotKindsOf(problem).join())).toEqual([
    'curves,phase',
    'map,profiles,error',
    'bands,membership',
  ])
})

test('sixty swings are followed, with a first grid that is nearly in step with them', () => {
  const { points } = solutionFigure(SPRING, spring).traces[0]
  const misses = points.slice(1).map(([t, y], k) => Math.abs((y + points[k][1]) / 2 - Math.cos((t + points[k][0]) / 2)))
  expect(Math.max(...misses)).toBeLessThan(0.01)
})

test('the phase portrait of a spring is a circle', () => {
  for (const point of solutionFigure(SPRING, spring, 'phase').traces[0].points)
    expect(Math.hypot(...point)).toBeCloseTo(1, 3)
})

test('a heat map has space across and time upwards, and profiles stop where the field has died away', () => {
  const { x, y, field } = solutionFigure(HEAT, heat)
  expect([x.label.text, y.label.text]).toEqual(['x', 't'])
  expect(field.values[32 * field.ys.length + 4]).toBeCloseTo(Math.exp(-1), 12)
  const labelsOf = (solution) => solutionFigure(HEAT, solution, 'profiles').traces.map(({ label }) => label.text)
  expect(labelsOf(heat)).toEqual(['t = 0', 't = 0.5', 't = 1', 't = 1.5', 't = 2'])
  expect(labelsOf({ ...heat, times: [16] })).toEqual(['t = 16'])
})

test('the colour bar of a plate names the time that it shows', () => {
  const plate = readProblem(`diff(u, t) = diff(u, x, 2) + diff(u, y, 2); u(x, y, 0) = sin(x)
    x in [0, 2*pi] periodic; y in [0, 1] periodic; t in [0, 1/2]`)
  const { field } = solutionFigure(plate, { at: ([x, , t]) => [Math.exp(-t) * Math.sin(x)] })
  expect(field.label.text).toBe('u, t = 0.5')
})

test('the error is the gap to the exact solution', () => {
  const { field } = solutionFigure(HEAT, { at: (point) => [heat.at(point)[0] - 0.25] }, 'error')
  for (const value of field.values) expect(value).toBeCloseTo(0.25, 12)
})

test('fuzzy bands span the cuts', () => {
  const startsOf = ({ points }) => [points[0][1], points.at(-1)[1]].join()
  expect(solutionFigure(FUZZY, fuzzy).traces.map(startsOf)).toEqual(['1,3', '1.25,2.75', '1.5,2.5', '1.75,2.25', '2,2'])
})

test('a sweep runs along the constant with the most values, and a failure leaves a gap', () => {
  const rows = [1, 2].flatMap((a) =>
    [1, 2, 3].map((b) => ({ set: { a, b }, points: a * b === 4 ? [] : [{ t: 1, y: a * b }] })),
  )
  const { x, traces } = sweepFigure({ keys: { varied: ['a', 'b'], variables: ['t'], values: ['y'] }, rows })
  expect(x.label.text).toBe('b')
  expect(traces.map(({ label, points }) => `${label.text}: ${points.map(([, y]) => y)}`)).toEqual([
    'a = 1: 1,2,3',
    'a = 2: 2,NaN,6',
  ])
})

test('SVG writes Greek as Greek, and text as text', async () => {
  const figure = solutionFigure(SPRING, spring)
  const text = '</text><script>"\\u0000\u0000\ue001'
  const svg = await figureToSvg({ ...figure, caption: [text], traces: [{ ...figure.traces[0], label: text }] })
  expect(svg).toMatch(/<tspan font-style="italic"[^>]*>θ<\/tspan>/)
  expect(svg.match(/&lt;\/text&gt;&lt;script&gt;/g)).toHaveLength(2)
  expect(svg).not.toMatch(/<script|undefined|NaN/)
  expect(svg.split('<tspan').length).toBe(svg.split('</tspan>').length)
})

testWithTex('a heat map far from the origin, of tiny values, is a LaTeX document of one page', () => {
  const far = readProblem('diff(u, t) = diff(u, x); u(x, 2000) = 0; u(1, t) = 0; x in [0, 1]; t in [2000, 2000.001]')
  const figure = solutionFigure(far, { at: ([x, t]) => [1e-40 * x * (t - 2000)] })
  expect(expectToCompile(figureToLatexDocument(figure))).toContain('(1 page')
})
