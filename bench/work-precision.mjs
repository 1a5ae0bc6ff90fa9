// Draws time against error for D^(1/2) y = 1 - y^2 at t = 10: node bench/work-precision.mjs docs/work-precision.svg
import { writeFileSync } from 'node:fs'
import { solve } from '../dist/src/index.js'
import { distinctColour } from '../dist/src/render/plot/colours.js'
import { figureToSvg } from '../dist/src/render/plot/svg.js'
import { bestTime, compilePeer } from './measure.mjs'

const RICCATI = 'D^(1/2) y = 1 - y^2; y(0) = 0; t in [0, 10]'
/** From a Padé approximant of the series, in long arithmetic. */
const TRUE_VALUE = 0.9067910652068334

const powersOfFour = (first, count) => Array.from({ length: count }, (_, k) => first * 4 ** k)
const errorOf = (value) => Math.max(Math.abs(value - TRUE_VALUE), Number.EPSILON / 2)

async function pointsOf(ladder) {
  const points = []
  for (const options of ladder) {
    const runs = (options.steps ?? 0) > 20_000 ? 2 : 30
    const seconds = await bestTime(() => solve(RICCATI, options), { runs, warmUp: runs })
    points.push([seconds, errorOf((await solve(RICCATI, options)).at({ t: 10 }).y)])
  }
  return points
}

const stepping = (method, more = {}) => pointsOf(powersOfFour(256, 6).map((steps) => ({ method, steps, ...more })))
const pece = compilePeer('pece.c', '-O3 -march=native -ffast-math')
const curves = {
  auto: await pointsOf([1e-3, 1e-6, 1e-9, 1e-12].map((tol) => ({ tol }))),
  gear: await stepping('gear'),
  pece: await stepping('pece'),
  'l1-implicit': await stepping('l1-implicit'),
  'direct PECE in C': powersOfFour(1024, 4)
    .map((steps) => pece(steps, 10))
    .map(({ seconds, y }) => [seconds, errorOf(y)]),
}

const figure = {
  caption: ['The error at t = 10 against the time of the solve.'],
  x: { label: 'seconds', isLog: true },
  y: { label: 'error', isLog: true },
  traces: Object.entries(curves).map(([label, points], k) => ({
    style: 'marked',
    label,
    points,
    colour: distinctColour(k),
  })),
}
writeFileSync(process.argv[2] ?? 'work-precision.svg', await figureToSvg(figure))
