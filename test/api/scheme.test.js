import katex from 'katex'
import { describe, expect, test } from 'vitest'
import { scheme, solve } from '../../src/index.js'
import { cases } from '../support/cases.js'
import { expectFormula } from '../support/formulas.js'
import { refusalOf } from '../support/refusal.js'
import { readShown, withSections } from '../support/shown-scheme.js'

const RICCATI = 'D^alpha y = cos(t) - y^2; y(0) = 1/2; t in [0, 1]'
const OSCILLATOR = "u'' + D^(1/2) u + u^3 = cos(t); u(0) = 1; u'(0) = 1/2; t in [0, 1]"
const HEAT =
  'caputo(u, t, 1/2) = diff((1 + x)*diff(u, x), x) - u^2; u(x, 0) = sin(pi*x); u(0, t) = 0; u(1, t) = t; x in [0, 1]; t in [0, 1]'
const STRING =
  'caputo(y, t, alpha) = diff(y, x, 2)/4; y(x, 0) = sin(pi*x); diff(y, t)(x, 0) = x; y(0, t) = 0; y(1, t) = t; x in [0, 1]; t in [0, 1]'
const steps = 8
const set = { alpha: '3/5' }

async function both(text, options) {
  const solution = await solve(text, { steps, ...options })
  const at = (n, i) => Object.values(solution.at({ t: n / steps, ...(i === undefined ? {} : { x: i / options.n }) }))[0]
  return { shown: withSections(text, { steps, ...options }), at }
}

describe('the formulas that are shown give the numbers of solve', () => {
  test.each([
    [RICCATI, 'y', { method: 'pece', set }],
    [RICCATI, 'y', { method: 'l1-explicit', set }],
    [OSCILLATOR, 'u', { method: 'pece' }],
    [OSCILLATOR, 'u', { method: 'gear', scheme: 'heun' }],
    [OSCILLATOR, 'u', { method: 'gear', scheme: 'heun-published' }],
  ])('by marching with them: %s, %s, %o', async (text, name, options) => {
    const { shown, at } = await both(text, options)
    expect(readShown(shown)(`${name}_n`, { n: steps })).toBeCloseTo(at(steps), 10)
  })

  test('with the order as a symbol', async () => {
    const { at } = await both(RICCATI, { method: 'pece', set })
    expect(readShown(withSections(RICCATI, { method: 'pece', steps }))('y_n', { n: steps, alpha: 0.6 })).toBeCloseTo(
      at(steps),
      12,
    )
  })

  test.each([
    [RICCATI, { set }],
    [RICCATI, { set, scheme: 'l2-1sigma' }],
    ...['current', 'lag', 'past'].map((order) => [
      RICCATI.replace('D^alpha y', `caputo(y, t, 1/2 + t/4, order = ${order})`),
      {},
    ]),
  ])('the L1 residual vanishes, and has the Jacobian as its slope: %s, %o', async (text, options) => {
    const { shown, at } = await both(text, { method: 'l1-implicit', ...options })
    for (const n of [1, 2, steps]) {
      const moved = (change) => readShown(shown, { y: (j) => at(j) + (j === n ? change : 0) })
      expect(moved(0)('R', { n })).toBeCloseTo(0, 8)
      expect((moved(1e-3)('R', { n }) - moved(-1e-3)('R', { n })) / 2e-3).toBeCloseTo(moved(0)('J', { n }), 8)
    }
  })

  test('the Gear step, with the starting weights of its table', async () => {
    const { shown, at } = await both(RICCATI, { method: 'gear', set })
    const read = readShown(shown, { phi: (n) => Math.cos(n / steps) - at(n) ** 2 })
    expect(read('y_n', { n: 4 })).toBeCloseTo(at(4), 12)
    expect(read('R', { n: 4 })).toBeCloseTo(0, 12)
  })

  test('the Gear step in its derivative form', async () => {
    const { shown, at } = await both(RICCATI, { method: 'gear', order: 3, corrections: 0, set })
    expect(readShown(shown, { y: (n) => at(n) })('phi_n', { n: 7 })).toBeCloseTo(Math.cos(7 / steps) - at(7) ** 2, 12)
  })

  test.each(['l1', 'grunwald'])('diffusion-wave with %s', async (formula) => {
    const { shown, at } = await both(STRING, { method: 'diffusion-wave', scheme: formula, n: 4, set: { alpha: '3/2' } })
    const read = readShown(shown, { y: (i, n) => at(n, i) })
    const [later, first] = shown.formulas
      .filter(({ text }) => text.startsWith('y_i_n ='))
      .map(({ text }) => text.slice(8).split(',  ')[0])
    expect(read(first, { i: 1, n: 1 })).toBeCloseTo(at(1, 1), 10)
    expect(read(later, { i: 3, n: steps })).toBeCloseTo(at(steps, 3), 10)
  })

  test('the implicit L1 scheme on a grid', async () => {
    const { shown, at } = await both(HEAT, { method: 'l1-implicit', n: 4 })
    expect(readShown(shown, { u: (i, n) => at(n, i) })('R', { i: 1, n: 5 })).toBeCloseTo(0, 8)
  })
})

describe('weights, order and error constant', () => {
  test('the weights are those of the Gear paper', () => {
    const { weights } = scheme(RICCATI, { set: { alpha: '1/3' } })
    expect(weights.coefficients.slice(0, 4).map((g) => g.toFraction())).toEqual(['1', '-4/9', '-7/81', '-104/2187'])
    expectFormula(scheme(RICCATI).weights.coefficients[2], 'alpha*(8*alpha - 5)/9')
  })

  test.each([1, 2, 3, 4, 5, 6])('Gear of order %i has the constant -alpha/(p + 1)', (order) => {
    const shown = scheme(RICCATI, { order })
    expect(shown.order).toBe(order)
    expectFormula(shown.errorConstant, `-alpha/${order + 1}`)
  })

  test("a user's generating function has its own order, constant and sector", () => {
    const shown = scheme(RICCATI, { generating: '2*(1 - z)/(1 + z)', set: { alpha: 1 } })
    expect(shown).toMatchObject({ order: 2, errorConstant: -1 / 12, stability: { angle: 90, limit: Infinity } })
  })

  test('the L1 constant is the measured error on t^2', () => {
    const { order, errorConstant, weights } = scheme(RICCATI, { method: 'l1-implicit', set: { alpha: '1/2' } })
    const count = 2 ** 16
    let sum = 0
    for (let j = 0; j < count; j++) sum += (Math.sqrt(j + 1) - Math.sqrt(j)) * (2 * (count - j) - 1)
    const error = weights.factor.evaluate() * (sum / count ** 1.5 - 4 / 3)
    expect(error * count ** order).toBeCloseTo(2 * errorConstant, 2)
  })

  test.each([
    ['newmark', -1 / 12],
    ['heun', 1 / 24],
    ['heun-published', 1 / 6],
  ])('the constant of %s is its error in the frequency', async (name, constant) => {
    const [text, options] = [
      "u'' = -u; u(0) = 0; u'(0) = 1; t in [0, 2*pi]",
      { method: 'gear', scheme: name, steps: 256 },
    ]
    const phase = (await solve(text, options)).at({ t: 2 * Math.PI }).u
    expect(scheme(text, options).errorConstant).toBe(constant)
    expect(phase / (2 * Math.PI) / (Math.PI / 128) ** 2).toBeCloseTo(constant, 3)
  })

  test('orders may be symbols, and what is presumed of them is said', () => {
    expect(String(scheme(RICCATI, { method: 'l1-implicit' }).order)).toBe('2 - alpha')
    expect(String(scheme(RICCATI, { method: 'pece' }).order)).toBe('1 + alpha')
    expect(String(scheme(STRING, { method: 'diffusion-wave' }).order)).toBe('alpha')
    const twoTerms = 'D^alpha y + k*D^beta y = -y; y(0) = y0'
    expect(scheme(twoTerms).assumptions).toContain('beta < alpha')
    expect(String(scheme(`${twoTerms}; assume alpha < beta`))).toContain('h^(beta - alpha)')
  })
})

describe('stability', () => {
  const relaxation = (alpha, mu) => `D^${alpha} y = -${mu}*y; y(0) = 1; ${alpha > 1 ? "y'(0) = 0;" : ''} t in [0, 2000]`

  test.each([
    [0.5, { method: 'l1-explicit' }],
    [0.5, { method: 'pece' }],
    [1.5, { method: 'pece' }],
    [1.9, { method: 'pece' }],
    [1.5, { method: 'gear', order: 6, corrections: 0 }],
  ])('solve decays just below the limit, and grows above it: %d, %o', async (alpha, options) => {
    const { limit } = scheme(relaxation(alpha, 1), options).stability
    const sizeAt = (part) =>
      solve(relaxation(alpha, part * limit), { ...options, steps: 2000 }).then(
        (solution) => Math.abs(solution.at({ t: 2000 }).y),
        () => Infinity,
      )
    expect(await sizeAt(0.97)).toBeLessThan(0.1)
    expect(await sizeAt(1.03)).toBeGreaterThan(10)
  })

  test('the sectors of the Gear formulas', () => {
    const angles = [1, 2, 3, 4, 5, 6].map((order) => scheme(RICCATI, { order }).stability.angle)
    for (const [k, published] of [90, 90, 86.03, 73.35, 51.84, 17.84].entries())
      expect(180 - angles[k]).toBeCloseTo(published, 2)
  })

  test.each([
    ['gear', { order: 1 }, ({ re, im }) => Math.hypot(1 - re, im)],
    ['l1-implicit', {}, ({ re, im }) => Math.hypot(1 - re, im)],
    ['l1-explicit', {}, ({ re, im }) => Math.hypot(1 + re, im)],
    ['pece', {}, ({ re, im }) => Math.hypot(1 + re + (re * re - im * im) / 2, im + re * im)],
  ])('at the order 1 the boundary of %s is the classical one', (method, options, growth) => {
    const { boundary } = scheme(RICCATI, { method, ...options, set: { alpha: 1 } }).stability
    expect(boundary.length).toBeGreaterThan(200)
    for (const point of boundary) expect(growth(point)).toBeCloseTo(1, 4)
  })

  test.each([
    ['l1', 0.5829],
    ['grunwald', Math.SQRT1_2],
  ])('diffusion-wave with %s has the sharp limit, and its boundary meets the axis there', (formula, mu) => {
    const { limit, boundary } = scheme(STRING, {
      method: 'diffusion-wave',
      scheme: formula,
      set: { alpha: '3/2' },
    }).stability
    expect(limit / 4).toBeCloseTo(mu, 4)
    expect(boundary[boundary.length / 2].re).toBeCloseTo(-limit, 8)
  })
})

describe('collocation', () => {
  test('the nodes, the basis and the system', () => {
    const shown = scheme("u'' = g*u^2; u(0) = 1; u(2) = 0; x in [0, 2]", { method: 'euler-collocation', n: 4 })
    for (const [k, x] of [1 - Math.sqrt(3) / 2, 1, 1 + Math.sqrt(3) / 2].entries())
      expect(shown.nodes.x[k]).toBeCloseTo(x, 14)
    const texts = shown.formulas.map(({ text }) => text)
    expect(texts).toEqual(
      expect.arrayContaining(['B_k(x) = P_k(x - 1)', 'R_1(x_i) = 0,  1 <= i <= 3', 'R_3 = u(2) = 0']),
    )
    expect(String(shown)).toContain('5 equations for 5 coefficients')
  })

  test('the highest derivative has a name of its own, and its order may be a symbol', () => {
    expect(String(scheme(RICCATI, { method: 'hat-functions', n: 4 }))).toContain('y(t) = 1/2 + fracint(v(t), t, alpha)')
  })
})

describe('typesetting', () => {
  const WITHOUT = /^(auto|ldg|legendre-time|pmnn|modified|power|spectral|adomian)/
  const firsts = cases().filter(({ method }, k, all) => !WITHOUT.test(method) && all[k - 1]?.method !== method)
  const others = [
    { text: 'D^alpha x_1 = -h*phi; D^beta phi = fracint(x_1^2, t, 1/2) - n*w; x_1(0) = 1; phi(0) = H', method: 'gear' },
    { text: OSCILLATOR, method: 'gear', options: { scheme: 'newmark' } },
    { text: HEAT, method: 'gear' },
    { text: RICCATI, method: 'pece' },
  ]

  test.each([...firsts, ...others])('KaTeX takes all that $method shows', ({ text, method, options }) => {
    const shown = withSections(text, { method, ...options })
    const parts = shown.sections
      .flatMap(({ blocks }) => blocks)
      .flatMap((block) => block.parts ?? block.table?.rows.flat() ?? [])
    for (const latex of [shown.toLatex(), ...parts.flatMap((part) => part.latex ?? [])])
      expect(() => katex.renderToString(latex, { displayMode: true, strict: 'error' })).not.toThrow()
    expect(String(shown)).not.toMatch(/#|undefined|NaN/)
  })

  test("the scheme's letters give way to the user's", () => {
    expect(String(scheme('D^alpha y = -h*y; y(0) = 1'))).toContain('t_n = n*tau')
  })
})

test.each([
  [RICCATI, { method: 'auto' }, /auto has no scheme to show; use gear, pece/],
  [RICCATI, { stepz: 3 }, /stepz/],
  [STRING, { method: 'l1-implicit' }, /l1-implicit cannot take this problem/],
  [RICCATI, { generating: '1 - 2*z' }, /no first derivative/],
  [`${RICCATI}; assume alpha^2 > 9, alpha < 1, alpha > 0`, {}, /assum/],
])('refuses %s with %o', (text, options, message) => {
  expect(refusalOf(() => scheme(text, options)).message).toMatch(message)
})

test("the scheme's letters give way to constants and known functions too", () => {
  const text = String(scheme('D^(1/2) y = R(t) - h*y; h = 3; R(t) = t; y(0) = 1; t in [0, 1]', { steps: 8 }))
  expect(text).toContain('tau = 1/8')
  expect(text).toContain('R_hat = ')
})
