// The residual f(X) - D^alpha X of the Mittag-Leffler mode expansion, for the three equations of Turalska and West.
// Usage: node examples/spectral-residuals.mjs [html|latex|markdown] > residuals.html
import { expr, report, solve } from 'leffler'

const EQUATIONS = {
  'Riccati: 1 − x², from 1/2': 'D^alpha x = 1 - x^2; x(0) = 1/2',
  'Logistic: x(1 − x), from 3/4': 'D^alpha x = x*(1 - x); x(0) = 3/4',
  'Cubic: −x − x³, from 1': 'D^alpha x = -x - x^3; x(0) = 1',
}
const TIMES = Array.from({ length: 71 }, (_, k) => 10 ** (k / 10 - 3))

const curve = (times, gap, look) => ({ x: times, y: times.map(gap), ...look })
const [early, late] = [TIMES.filter((t) => t < 0.1), TIMES.filter((t) => t > 3)]

const sections = []
for (const [title, text] of Object.entries(EQUATIONS)) {
  const curves = []
  for (const alpha of [0.5, 0.75, 0.9]) {
    const solution = await solve(text, { method: 'spectral-decomposition', set: { alpha } })
    const { earlyGap, lateGap } = solution.stats
    curves.push(
      curve(TIMES, (t) => -solution.residual({ t })[0], { label: `α = ${alpha}` }),
      curve(early, (t) => earlyGap * t ** (2 * alpha), { style: 'dashed' }),
      curve(late, (t) => lateGap * t ** -alpha, { style: 'dashed' }),
    )
  }
  const caption = 'The residual, and dashed its short-time and long-time laws.'
  sections.push({ title, plot: { caption, x: expr('t'), y: 'residual', log: 'xy', curves } })
}

const options = { title: 'Residuals of the mode expansion', format: process.argv[2], method: 'spectral-decomposition' }
console.log(await report(Object.values(EQUATIONS)[0], { ...options, parts: ['source'], sections }))
