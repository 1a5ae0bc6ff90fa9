import { expr, solve } from '../../../src/index.js'
import { fittedOrder } from '../../support/order.js'

/** A problem on [from, to] with its solution, as text by unknown. */
export const known = (equations, exact, [from, to] = [0, 1]) => ({
  text: `${equations}; t in [${from}, ${to}]`,
  exact: Object.entries(exact).map(([name, formula]) => [name, expr(formula).compile(['t'])]),
  from,
  to,
})

/** The largest error at the first 16 nodes and at 32 more, each moved back by `offset` steps. */
export async function errorOf({ text, exact, from, to }, options, offset = 0) {
  const solution = await solve(text, options)
  const { steps } = options
  const nodes = Array.from({ length: 48 }, (_, k) => (k < 16 ? k + 1 : Math.ceil((steps * (k - 15)) / 32)))
  const times = nodes.map((node) => from + ((to - from) * (Math.min(node, steps) - offset)) / steps)
  return Math.max(...times.flatMap((t) => exact.map(([name, value]) => Math.abs(solution.at({ t })[name] - value(t)))))
}

export async function orderOf(problem, options, { sizes = [64, 128, 256, 512], offset = 0 } = {}) {
  const errors = []
  for (const steps of sizes) errors.push(await errorOf(problem, { ...options, steps }, offset))
  return fittedOrder(sizes, errors)
}

export const relaxation = (alpha) => known(`D^(${alpha}) y = -y; y(0) = 1`, { y: `ml(${alpha}, -t^(${alpha}))` })

/** A nonlinear problem whose solution is t^power. */
export const smooth = (alpha, power) =>
  known(
    `a = ${alpha}; D^a y = gamma(${power + 1})/gamma(${power + 1} - a)*t^(${power} - a) + t^${2 * power} - y^2; y(0) = 0`,
    { y: `t^${power}` },
  )
