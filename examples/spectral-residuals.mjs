// The residual f(X) - D^alpha X of the Mittag-Leffler mode expansion, for the three equations of Turalska and West.
// The dashed lines are its short- and long-time laws. Usage: node examples/spectral-residuals.mjs > residuals.svg
import { solve } from 'leffler'
import { parse, View } from 'vega'
import { compile } from 'vega-lite'

const EQUATIONS = {
  'Riccati: 1 - x², from 1/2': 'D^alpha x = 1 - x^2; x(0) = 1/2',
  'Logistic: x(1 - x), from 3/4': 'D^alpha x = x*(1 - x); x(0) = 3/4',
  'Cubic: -x - x³, from 1': 'D^alpha x = -x - x^3; x(0) = 1',
}
const TIMES = Array.from({ length: 71 }, (_, k) => 10 ** (k / 10 - 3))

const values = []
for (const [equation, text] of Object.entries(EQUATIONS)) {
  for (const alpha of [0.5, 0.75, 0.9]) {
    const solution = await solve(text, { method: 'spectral-decomposition', set: { alpha } })
    const { earlyGap, lateGap } = solution.stats
    for (const t of TIMES) {
      const add = (curve, gap) => values.push({ equation, alpha, t, curve, gap })
      add('residual', -solution.residual({ t })[0])
      if (t < 0.1) add('short-time law', earlyGap * t ** (2 * alpha))
      if (t > 3) add('long-time law', lateGap * t ** -alpha)
    }
  }
}

const logarithmic = (field, title) => ({
  field,
  title,
  type: 'quantitative',
  scale: { type: 'log' },
  axis: { format: '.0e', grid: false },
})
const { spec } = compile({
  data: { values },
  mark: 'line',
  width: 260,
  height: 220,
  encoding: {
    column: { field: 'equation', title: null, sort: Object.keys(EQUATIONS) },
    x: logarithmic('t', 't'),
    y: logarithmic('gap', 'residual'),
    color: { field: 'alpha', type: 'nominal' },
    strokeDash: { field: 'curve', title: null, sort: ['residual'] },
  },
})
console.log(await new View(parse(spec), { renderer: 'none' }).toSVG())
