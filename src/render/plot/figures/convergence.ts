import type { Convergence } from '../../../analysis/converge.js'
import { nameFormula } from '../../formula.js'
import { distinctColour, GREY } from '../colours.js'
import type { Figure, Pair, Trace } from '../figure.js'

/** The last two observed orders must agree to this before a slope is drawn. */
const STEADY = 0.25

/** Errors against sizes on logarithmic axes, with a dashed line for each order that has settled. */
export function convergenceFigure({ methods, reference }: Convergence): Figure {
  const names = [...new Set(methods.map(({ option }) => option))]
  const sizes = [...new Set(methods.flatMap(({ rows }) => rows.map(({ size }) => size)))]
  const curves = methods.map(
    ({ method, rows }, k): Trace => ({
      style: 'marked',
      points: rows.map(({ size, error = Number.NaN }) => [size, error]),
      colour: distinctColour(k),
      label: method,
    }),
  )
  const slopes = methods.flatMap(({ rows }, k): Trace[] => {
    const [before, last] = [rows.at(-2)?.order, rows.at(-1)?.order]
    if (!before || !last || Math.abs(last - before) > STEADY) return []
    const order = Number(last.toFixed(1))
    const [size, error] = curves[k].points[rows.length - 1]
    const points = [rows[rows.length - 3].size, size].map((at): Pair => [at, (error / 2) * (at / size) ** -order])
    return [{ style: 'dashed', points, colour: methods.length > 1 ? curves[k].colour : GREY, label: `order ${order}` }]
  })
  return {
    caption: [`The largest error against ${reference === 'exact' ? 'the exact solution' : 'a reference solution'}.`],
    x: {
      label: names.join() === 'n' ? nameFormula('n') : names.join(' or '),
      isLog: true,
      ticks: sizes.length <= 8 && methods.every(({ rows }) => rows.length === sizes.length) ? sizes : undefined,
    },
    y: { label: 'largest error', isLog: true },
    traces: curves.length + slopes.length > 1 ? [...curves, ...slopes] : [{ ...curves[0], label: undefined }],
  }
}
