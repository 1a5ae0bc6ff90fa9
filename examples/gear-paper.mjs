// The five tables of Galucio, Deü, Mengué and Dubois, "An adaptation of the Gear scheme for fractional derivatives",
// Comput. Methods Appl. Mech. Engrg. 195 (2006) 6073-6085, computed afresh and set as a report.
// Usage: node examples/gear-paper.mjs [html|latex|markdown] > gear-paper.html
import { expr, report, solve, weights } from 'leffler'

const ALPHAS = ['1/3', '1/2', '3/4']
const RELAXATION = 'D^alpha u = -u; u(0) = 1; t in [0, 1]'
const OSCILLATOR = "u'' + c*D^alpha u + u = 1; u(0) = 0; u'(0) = 0; t in [0, 15]; alpha = 1/2; c = 1"

const sum = (values) => values.reduce((total, value) => total + value, 0)
const doublings = (first) => Array.from({ length: Math.log2(512 / first) + 1 }, (_, k) => first * 2 ** k)

/** Of errors at the nodes of [0, 1]. The L2 norm uses the trapezoidal rule. */
const NORMS = {
  'L²': (errors) => {
    const squares = errors.map((error) => error ** 2)
    return Math.sqrt((sum(squares) - (squares[0] + squares.at(-1)) / 2) / (errors.length - 1))
  },
  max: (errors) => Math.max(...errors.map(Math.abs)),
}

/** The least-squares slope of -log2(size), over grids that double. */
function rate(sizes) {
  const offsets = sizes.map((_, k) => k - (sizes.length - 1) / 2)
  return -sum(offsets.map((offset, k) => offset * Math.log2(sizes[k]))) / sum(offsets.map((offset) => offset ** 2))
}

/** By norm, the rates of the Gear formula and of Grünwald-Letnikov, as "1.99 / 1.00". */
async function ratesOf(grids, errorsOf) {
  const runs = []
  for (const order of [2, 1]) runs.push(await Promise.all(grids.map((steps) => errorsOf(order, steps))))
  const pair = (norm) => runs.map((errors) => rate(errors.map(norm)).toFixed(2)).join(' / ')
  return Object.fromEntries(Object.entries(NORMS).map(([name, norm]) => [name, pair(norm)]))
}

/** What one step gets wrong in t^nu, if all the earlier values are exact. */
function defects(nu, alpha, order, steps) {
  const w = weights('gear', { alpha, order, count: steps + 1 }).toFloat64Array()
  const [power, derivative] = [`t^(${nu})`, `caputo(t^(${nu}), t, ${alpha})/${steps}^(${alpha})`].map((text) =>
    expr(text).simplify().compile(['t']),
  )
  const u = Array.from(w, (_, n) => power(n / steps))
  const history = (n) => sum(u.slice(0, n + 1).map((value, j) => w[n - j] * value))
  return u.map((_, n) => (n === 0 ? 0 : (history(n) - derivative(n / steps)) / w[0]))
}

/** The rates of the paper's own form of the method, which has no starting weights. */
async function ratesOn(problem, set, grids, scheme) {
  const truth = await solve(problem, { set })
  return ratesOf(grids, async (order, steps) => {
    const { t, u } = (await solve(problem, { set, method: 'gear', order, steps, scheme, corrections: 0 })).sample(
      steps + 1,
    )
    return Array.from(u, (value, n) => value - truth.at({ t: t[n] }).u)
  })
}

async function oscillatorTable(name, values, caption) {
  const rowOf = async (value) => {
    const ratesBy = async (scheme) => (await ratesOn(OSCILLATOR, { [name]: value }, doublings(128), scheme)).max
    return [value, ...(await Promise.all(['newmark', 'heun-published', 'heun'].map(ratesBy)))]
  }
  const columns = [expr(name), 'Newmark', 'Heun, as published', 'Heun, repaired']
  return { caption, columns, rows: await Promise.all(values.map(rowOf)) }
}

const coefficients = ALPHAS.map((alpha) => weights('gear', { alpha, count: 21 }).coefficients)

async function powerRow(nu) {
  const rates = await Promise.all(
    ALPHAS.map((alpha) => ratesOf(doublings(2), (order, steps) => defects(nu, alpha, order, steps))),
  )
  return [nu, ...Object.keys(NORMS).flatMap((norm) => rates.map((byNorm) => byNorm[norm]))]
}

const relaxationRow = async (alpha) => [alpha, ...Object.values(await ratesOn(RELAXATION, { alpha }, doublings(8)))]

const sections = [
  {
    title: 'Coefficients',
    text: ['The Gear weights are ', expr('(3/2)^alpha'), ' times these fractions. The paper numbers them from 1.'],
    table: {
      caption: 'The first 21 coefficients.',
      columns: [expr('j'), ...ALPHAS.map((alpha) => `α = ${alpha}`)],
      rows: coefficients[0].map((_, j) => [j, ...coefficients.map((column) => column[j])]),
    },
  },
  {
    title: 'Powers of time',
    text: [
      `Each pair gives the rate of the Gear formula, then that of Grünwald-Letnikov. The paper's figures
      come out if the error is the defect of a single step, which carries a spare factor `,
      expr('h^alpha'),
      ': these are not orders of convergence.',
    ],
    table: {
      caption: 'Rates for the power ν of time on [0, 1], with 2 to 512 steps.',
      columns: [expr('nu'), ...Object.keys(NORMS).flatMap((norm) => ALPHAS.map((alpha) => `${norm}, α = ${alpha}`))],
      rows: await Promise.all(['1/2', '1', '2', '3', '4'].map(powerRow)),
    },
  },
  {
    title: 'Relaxation',
    text: [
      'The relaxation ',
      expr('ml(alpha, -t^alpha)'),
      ' starts like ',
      expr('1 - t^alpha/gamma(1 + alpha)'),
      `. The plain weights miss that power, so both formulas converge slowly.
      Starting weights, which leffler adds by default, restore the order.`,
    ],
    table: {
      caption: 'Rates for relaxation on [0, 1], with 8 to 512 steps.',
      columns: [expr('alpha'), ...Object.keys(NORMS)],
      rows: await Promise.all(ALPHAS.map(relaxationRow)),
    },
  },
  {
    title: 'The oscillator, by order',
    text: `As published, Heun's method damps with the predicted displacement, and loses order. The last column, which
      is not in the paper, uses the new displacement.`,
    table: await oscillatorTable('alpha', ALPHAS, 'Rates in the max norm for c = 1, with 128 to 512 steps.'),
  },
  {
    title: 'The oscillator, by damping',
    table: await oscillatorTable('c', ['0.5', '1', '1.5'], 'Rates in the max norm for α = 1/2, with 128 to 512 steps.'),
  },
]

const title = 'The tables of the Gear scheme for fractional derivatives'
console.log(
  await report(OSCILLATOR, { title, format: process.argv[2], method: 'gear', parts: ['problem', 'source'], sections }),
)
