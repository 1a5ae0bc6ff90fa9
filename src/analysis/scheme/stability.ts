/** Where a formula in time is stable on D^a u = λ u, in the plane of μ = λ h^a. */
import { type Generating, gearGenerating } from '../../derive/weights/generating.js'
import type { Family } from '../../engines/plan.js'
import type { Node } from '../../expr/node.js'
import { add, div, mul, num, ONE, pow, sub, TWO, ZERO } from '../../expr/tree/arithmetic.js'
import { call } from '../../expr/tree/call.js'
import { abs, arg, type Complex, complex, conj, polar } from '../../number/complex.js'
import { bracketedRoot } from '../../numeric/solvers/roots.js'
import { gamma } from '../../special/gamma.js'
import { numberOf, zetaOf } from './accuracy.js'
import { adamsLocus, type Locus, l1Locus, l21SigmaLocus, multistepLocus, waveLocus } from './locus.js'
import { isSymbolic, type Order } from './orders.js'

export interface Stability {
  /** The side of the boundary on which the scheme is stable. */
  readonly stable: 'inside' | 'outside'
  /** One closed curve, from 0 and back. It is empty if the order is a symbol, or the region has no area. */
  readonly boundary: readonly Complex[]
  /** For λ < 0 the scheme is stable while |λ| h^a is below this. It may be Infinity, and is missing if it is not known. */
  readonly limit?: number
  /** In degrees: the scheme is stable at every step where |arg λ| is above a times this. */
  readonly angle?: number
}

/** With the limit in closed form, where it has one. */
export type ExactStability = Stability & { readonly exactLimit?: Node }

/** Points on half the unit circle. */
const SAMPLES = 128
const ARC_POINTS = 16
const UNLIMITED = Number.POSITIVE_INFINITY

export function stabilityOf(family: Family, top: Order): ExactStability {
  const { order, height: a } = top
  const boundary = (locus: () => Locus): Complex[] =>
    isSymbolic(top) || a === 2 ? [] : closed(trace(locus(), SAMPLES))
  const implicit = { stable: 'outside', limit: UNLIMITED } as const
  switch (family.name) {
    case 'multistep':
      return multistepStability(family.generating, top)
    case 'adams':
      return adamsStability(top)
    case 'l1':
      return { ...implicit, angle: 90, boundary: boundary(() => l1Locus(a, 1)) }
    case 'l2-1sigma':
      return { ...implicit, boundary: boundary(() => l21SigmaLocus(a)) }
    case 'explicit':
      return limitedBy(
        a === 1 ? TWO : l1AtMinusOne(order),
        boundary(() => l1Locus(a, 0)),
      )
    case 'wave-l1':
      return limitedBy(
        a === 2 ? num(4) : div(num(4), l1AtMinusOne(sub(TWO, order))),
        boundary(() => waveLocus(l1Locus(2 - a, 1))),
      )
    case 'wave-grunwald':
      return limitedBy(
        pow(TWO, order),
        boundary(() => waveLocus(multistepLocus(gearGenerating(1), 2 - a))),
      )
    case 'newmark':
      return { ...implicit, boundary: [] }
    case 'heun':
      return limitedBy(num(4), [])
    case 'heun-published':
      return limitedBy(ZERO, [])
  }
}

function limitedBy(exactLimit: Node, boundary: readonly Complex[]): ExactStability {
  return { stable: 'inside', boundary, limit: numberOf(exactLimit), exactLimit }
}

/** The L1 formula on the mode that changes sign at every step. */
function l1AtMinusOne(a: Node): Node {
  return div(mul(num(4), sub(ONE, pow(TWO, sub(TWO, a))), zetaOf(sub(a, ONE))), call('gamma', sub(TWO, a)))
}

const angleAt = (sample: number): number => (Math.PI * sample) / SAMPLES

function trace(locus: Locus, count: number): Complex[] {
  const points = [complex(0)]
  for (let k = 1; k <= count; k++) points.push(locus(angleAt(k), points[k - 1]))
  return points
}

/** The weights are real, so the second half of a curve mirrors the first. One that ends in a pole is closed by an arc. */
function closed(half: readonly Complex[]): Complex[] {
  const finite = half.filter(({ re }) => Number.isFinite(re))
  const last = finite[finite.length - 1]
  if (last !== half.at(-1))
    for (let k = ARC_POINTS - 1; k >= 0; k--) finite.push(polar(abs(last), (arg(last) * k) / ARC_POINTS))
  return [...finite, ...finite.map(conj).reverse()]
}

/** The distance from 0 at which a traced locus first meets the negative axis. */
function firstCrossing(locus: Locus, points: readonly Complex[]): number {
  const crossings = points.slice(1).flatMap((point, k) => {
    const last = points[k]
    if (!(point.re < 0)) return []
    if (Math.abs(point.im) <= 1e-9 * -point.re) return [-point.re]
    if (last.im * point.im >= 0) return []
    const angle = bracketedRoot((theta) => locus(theta, last).im, angleAt(k), angleAt(k + 1), 1e-12)
    return [-locus(angle, last).re]
  })
  return Math.min(...crossings.filter((distance) => distance > 0))
}

/** The largest argument of d on the unit circle is found to about a millionth of a degree. */
const ANGLE_SAMPLES = 8192

/** The unstable set is that of d(z)^a for |z| < 1 (Lubich 1986, "A stability analysis"). */
function multistepStability(generating: Generating, top: Order): Stability {
  const d = multistepLocus(generating, 1)
  const angles = Array.from({ length: ANGLE_SAMPLES }, (_, k) =>
    Math.abs(arg(d((Math.PI * (k + 0.5)) / ANGLE_SAMPLES, complex(0)))),
  )
  const angle = Math.max(90, Number(((180 * Math.max(...angles)) / Math.PI).toFixed(4)))
  const isUnlimited = (isSymbolic(top) ? Math.ceil(top.height) : top.height) * angle <= 180
  const locus = multistepLocus(generating, top.height)
  const points = isSymbolic(top) ? [] : trace(locus, SAMPLES)
  const crossing = points.length > 0 && top.height < 2 ? firstCrossing(locus, points) : undefined
  return { stable: 'outside', boundary: closed(points), limit: isUnlimited ? UNLIMITED : crossing, angle }
}

/** One turn round the circle takes the locus from 0 to -Γ(a + 2), where the corrector stops contracting. */
function adamsStability(top: Order): ExactStability {
  const { order, height: a } = top
  const contracting = call('gamma', add(order, TWO))
  if (isSymbolic(top)) return a <= 1 ? limitedBy(contracting, []) : { stable: 'inside', boundary: [] }
  if (a >= 2) return { stable: 'inside', boundary: [] }
  const locus = adamsLocus(a)
  const points = trace(locus, 2 * SAMPLES - 1)
  const crossing = firstCrossing(locus, points)
  if (crossing >= gamma(a + 2)) return limitedBy(contracting, closed([...points, complex(-gamma(a + 2))]))
  const end = points.findIndex(({ re, im }) => re < 0 && im <= 1e-9 * -re)
  return { stable: 'inside', boundary: closed([...points.slice(0, end), complex(-crossing)]), limit: crossing }
}
