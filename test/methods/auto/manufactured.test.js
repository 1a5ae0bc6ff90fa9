import fc from 'fast-check'
import { expect, test } from 'vitest'
import { solve } from '../../../src/index.js'

const between = (low, high) => fc.integer({ min: low * 100, max: high * 100 }).map((k) => k / 100)
const power = (low, high) => fc.integer({ min: low, max: high }).map((k) => `1e${k}`)

/** Each is stable for k > 0, in terms of u = y/size and the solution's own value U. */
const REACTIONS = [
  (u, U) => `(${U}) - (${u})`,
  (u, U) => `(${U})^3 - (${u})^3`,
  (u, U) => `atan(${U}) - atan(${u})`,
  (u, U) => `(2 + sin(9*s(t)))*(sinh(${U}) - sinh(${u}))`,
]

const recipes = fc.record({
  alpha: fc.oneof(between(0.02, 1), between(0.02, 1.9), fc.constantFrom(0.999, 1, 1.001, 2)),
  /** The part of alpha that a second derivative has. */
  lower: fc.option(between(0.1, 0.9), { freq: 2 }),
  /** How far the two powers of the solution lie above the least that the initial values allow. */
  excess: fc.tuple(between(0.1, 1), between(0.5, 3)),
  amplitudes: fc.tuple(fc.constantFrom(0, 1, -0.5), between(0.2, 2), between(-2, 2)),
  /** Where the forcing has a kink, as a part of the interval. */
  kink: fc.option(between(0.1, 0.9), { freq: 2 }),
  reaction: fc.constantFrom(...REACTIONS),
  stiffness: power(-1, 5),
  size: power(-30, 30),
  length: power(-8, 8),
  start: fc.constantFrom(0, 0, 1, -3),
  tol: power(-13, -3).map(Number),
})

/** A problem with the solution size (c + a s^p + b s^q + (s - kink)_+^r), where s runs from 0 to 1. */
function manufacture({ alpha, lower, excess, amplitudes, kink, reaction, stiffness, size, length, start }) {
  const [c, a, b] = amplitudes
  const [p, q] = excess.map((part) => (Math.ceil(alpha) - 1 + part).toFixed(2))
  const r = (alpha + excess[1]).toFixed(3)
  const caputo = (base, n, order) => `gamma(${n} + 1)/gamma(${n} + 1 - ${order})*${base}^(${n} - ${order})`
  const bend = `max(s(t) - ${kink}, 0)`
  const shape = (order) =>
    [`${a}*${caputo('s(t)', p, order)}`, `(${b})*${caputo('s(t)', q, order)}`, kink ? caputo(bend, r, order) : 0].join(
      ' + ',
    )
  const orders = lower ? [alpha, (alpha * lower).toFixed(4)] : [alpha]
  const from = `${start}*${length}`
  const text = [
    `t in [${from}, ${start + 1}*${length}]`,
    `s(t) = t/${length} - (${start})`,
    `${orders.map((order) => `${length}^${order}*caputo(y, t, ${order})/${size}`).join(' + ')} =
      ${orders.map(shape).join(' + ')} + ${stiffness}*(${reaction(`y/${size}`, `${c} + ${shape(0)}`)})`,
    `y(${from}) = ${c}*${size}`,
    alpha > 1 ? `y'(${from}) = 0` : '',
  ].join('\n')
  const exact = (s) => size * (c + a * s ** p + b * s ** q + (kink && s > kink ? (s - kink) ** r : 0))
  return { text, exact }
}

test('in 120 problems with singular solutions, tol is met and the estimate covers the error', async () => {
  const parts = [0, ...Array.from({ length: 32 }, (_, k) => (k + 1) / 32), 2 ** -8, 2 ** -13]
  for (const recipe of fc.sample(recipes, { numRuns: 120, unbiased: true })) {
    // Beyond order 1 a stiff term makes the solution oscillate, at a cost in steps that shows nothing here.
    const { text, exact } = manufacture({ ...recipe, stiffness: recipe.alpha > 1.5 ? 1 : recipe.stiffness })
    const { start, length, tol } = recipe
    const solution = await solve(text, { tol })
    const places = start === 0 ? [...parts, 1e-6, 1e-10, 1e-14, 1e-20] : parts
    const errors = places.map((s) => Math.abs(solution.at({ t: (start + s) * length }).y - exact(s)))
    const size = Math.max(...places.map((s) => Math.abs(exact(s))))
    expect(Math.max(...errors), text).toBeLessThanOrEqual(10 * solution.error.y)
    expect(Math.max(...errors), text).toBeLessThanOrEqual(tol * size)
    expect(solution.warnings, text).toEqual([])
  }
})
