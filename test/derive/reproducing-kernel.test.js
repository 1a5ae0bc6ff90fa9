import katex from 'katex'
import { expect, test } from 'vitest'
import { expr, reproducingKernel } from '../../src/index.js'
import { refusalOf } from '../support/refusal.js'

const gap = (a, b) => String(expr(`(${a}) - (${b})`).expand())
const CLAMPED_3 = 'x^2*y^2/4 + x^2*y^3/12 - x*y^4/24 + y^5/120'
const CLAMPED_4 = 'x^2*y^2/4 + x^3*y^3/36 + x^3*y^4/144 - x^2*y^5/240 + x*y^6/720 - y^7/5040'
const h = (v) => `(${v} + ${v}^2/4 + ${v}^3/12 - ${v}^4/24 + ${v}^5/120)`

test.each([
  [1, {}, '1 + y', '5/4'],
  [2, { conditions: 'u(0) = 0' }, 'x*y + x*y^2/2 - y^3/6', '53/384'],
  [2, { conditions: 'u(0)', anchors: 'u(0); u(1)' }, 'x*y*(x^2 - 3*x + 8)/6 + (x - 1)*y^3/6', '107/768'],
  [3, { conditions: "u(0) = u'(0) = 0" }, CLAMPED_3, '511/122880'],
  [3, { conditions: ['u(0)', 'u(1)'] }, `x*y + ${CLAMPED_3} - ${h('x')}*${h('y')}*10/13`, '2468287/204472320'],
  [
    3,
    { conditions: 'u(0); u(1)', anchors: "u(0); u'(0); u(1)" },
    '(1 - x)*y*(120*x + x*(x^3 - 4*x^2 + 6*x - 120)*y - 5*x*y^3 + (x + 1)*y^4)/120',
    '23159/491520',
  ],
  [4, { conditions: "v(0); v'(0)" }, CLAMPED_4, '36361/9175040'],
  [4, { interval: [0, 'inf'] }, `1 + x*y + ${CLAMPED_4}`, '10358281/9175040'],
  // Wahba's kernel with the mean as its anchor: 1 + B_1(x) B_1(y) + B_2(x - y)/2.
  [1, { anchors: 'integral(u(s), s, 0, 1)' }, '1 + (x - 1/2)*(y - 1/2) + ((x - y)^2 - (x - y) + 1/6)/2', '95/96'],
])('the kernel of order %i with %j', (order, options, formula, value) => {
  const kernel = reproducingKernel(order, options)
  expect(kernel.branches).toHaveLength(1)
  expect(gap(kernel.branches[0].formula, formula)).toBe('0')
  expect([kernel.at({ x: '1/2', y: '1/4' }), kernel.at({ x: '1/4', y: '1/2' })].map(String)).toEqual([value, value])
})

test('conditions at the far end, and another interval', () => {
  expect(String(reproducingKernel(4, { conditions: "u(0); u'(0); u'(1)" }).at({ x: 0.5, y: 0.25 }))).toBe(
    '665120033/1236648591360',
  )
  expect(String(reproducingKernel(3, { interval: [1, 3], conditions: "u'(1); u(3)" }).at({ x: 2, y: 1.5 }))).toBe(
    '212989/337920',
  )
})

test.each([2, 5, 7])('the branches of order %i differ by a power of y - x', (r) => {
  const [{ formula }] = reproducingKernel(r, { interval: [-1, 2], conditions: "u(-1) = u(2); u'(2) + 3*u(2)" }).branches
  const jump = `(-1)^${r}*(y - x)^${2 * r - 1}/factorial(${2 * r - 1})`
  expect(gap(`${formula.subs({ x: 'y', y: 'x' })} - (${formula})`, jump)).toBe('0')
})

test('it reproduces a function of a space with inner points in its anchors and conditions', () => {
  const kernel = reproducingKernel(2, { interval: [0, 3], anchors: "u(1) + u(3); u'(2)", conditions: 'u(2) = 2*u(1)' })
  const u = expr('y^3 + 6')
  const cuts = [0, 1, 1.5, 2, 3]
  for (const x of [0, 1.5, 3]) {
    const section = kernel.expression.subs({ x })
    const anchors = (f) => [f.evaluate({ y: 1 }) + f.evaluate({ y: 3 }), f.diff('y').evaluate({ y: 2 })]
    const product = (y) => u.diff('y', 2).evaluate({ y }) * section.diff('y', 2).evaluate({ y })
    // Two Gauss points are exact on each piece.
    const parts = cuts.slice(1).map((end, k) => {
      const [middle, half] = [(end + cuts[k]) / 2, (end - cuts[k]) / 2]
      return half * (product(middle - half / Math.sqrt(3)) + product(middle + half / Math.sqrt(3)))
    })
    const terms = [...parts, ...anchors(u).map((value, k) => value * anchors(section)[k])]
    expect(terms.reduce((a, b) => a + b)).toBeCloseTo(u.evaluate({ y: x }), 11)
  }
  expect(kernel.branches).toHaveLength(6)
  expect(katex.renderToString(kernel.toLatex(), { displayMode: true })).toContain('cases')
})

test('ends and coefficients may be symbolic, and a repeated condition changes nothing', () => {
  const general = reproducingKernel(2, { interval: ['a', 'b'], conditions: "u(a); u(b) + k*u'(b); 2*u(a)" })
  const special = reproducingKernel(2, { interval: [1, 3], conditions: "u(1); u(3) + 5*u'(3)" })
  expect(gap(general.branches[0].formula.subs({ a: 1, b: 3, k: 5 }), special.branches[0].formula)).toBe('0')
})

test.each([
  [0, {}, /the order must be a whole number/],
  [2, { conditions: 'u(0) = 1' }, /not linear and homogeneous/],
  [2, { conditions: "u''(0)" }, /derivative of order 2 or more/],
  [2, { conditions: 'u(2)' }, /2 is not known to lie in \[0, 1\]/],
  [2, { conditions: 'u(x)' }, /the kernel's own variables/],
  [2, { interval: [0, 'inf'], conditions: "u'(inf)" }, /not bounded/],
  [2, { anchors: 'u(0)' }, /takes 2 anchors, not 1/],
  [2, { anchors: "u'(0); u'(1)" }, /give no inner product/],
  [2, { interval: [1, 0] }, /is empty/],
])('order %i with %j is refused', (order, options, message) => {
  expect(refusalOf(() => reproducingKernel(order, options)).message).toMatch(message)
})
