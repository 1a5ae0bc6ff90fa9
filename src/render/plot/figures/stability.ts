import type { Stability } from '../../../analysis/scheme/stability.js'
import type { Formula } from '../../formula.js'
import { distinctColour, GREY, tint } from '../colours.js'
import { type Figure, GAP, type Pair } from '../figure.js'
import { extentOf } from '../scale.js'

const MU = { text: 'mu', latex: '\\mu' }

/** The view takes in this share of the boundary's points, and all that lie up to twice as far out. */
const SHOWN_SHARE = 0.85

/** The plane of μ = λ h^a, with the stable part shaded. */
export function stabilityFigure({ boundary, stable }: Stability): Figure {
  const curve = boundary.map(({ re, im }): Pair => [re, im]).filter((point) => point.every(Number.isFinite))
  const radii = curve.map((point) => Math.hypot(...point)).sort((a, b) => a - b)
  const near = curve.filter((point) => Math.hypot(...point) <= 2 * radii[Math.floor(SHOWN_SHARE * radii.length)])
  const extents = [0, 1].map((k) => extentOf([0, ...near.map((point) => point[k])]))
  const half = 0.65 * Math.max(...extents.map(([low, high]) => high - low))
  const [[left, right], [bottom, top]] = extents.map(([low, high]) => [
    (low + high) / 2 - half,
    (low + high) / 2 + half,
  ])
  const frame: Pair[] = [
    [left, bottom],
    [right, bottom],
    [right, top],
    [left, top],
  ]
  const turn = curve.reduce((area, [x, y], k) => {
    const [u, v] = curve[(k + 1) % curve.length]
    return area + x * v - y * u
  }, 0)
  const region = stable === 'inside' ? curve : [...frame, GAP, ...(turn > 0 ? curve.toReversed() : curve)]
  const part = (name: string): Formula => ({
    text: `${name} ${MU.text}`,
    latex: `\\mathrm{${name}}\\,${MU.latex}`,
  })
  const colour = distinctColour(0)
  return {
    caption: ['The scheme is stable where ', MU, ' lies in the shaded region.'],
    x: { label: part('Re'), range: [left, right] },
    y: { label: part('Im'), range: [bottom, top] },
    isToScale: true,
    traces: [
      { style: 'area', points: region, colour: tint(colour, 0.22), label: 'stable' },
      { style: 'guide', points: [[left, 0], [right, 0], GAP, [0, bottom], [0, top]], colour: GREY },
      { style: 'line', points: [...curve, curve[0]], colour },
    ],
  }
}
