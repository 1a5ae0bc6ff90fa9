/**
 * Gauss rules for the weight (1 - x)^alpha (1 + x)^beta on [-1, 1], with alpha, beta > -1.
 *
 * The nodes start as eigenvalues (Golub and Welsch 1969) and are polished by Newton's method in their distance from the
 * nearer end. That keeps the weights accurate beside a singular end, where x itself has too few digits.
 */
import { boundedCache } from '../../cache.js'
import { beta as betaFunction } from '../../special/gamma.js'
import { diagonalizeTridiagonal } from '../factor/tridiagonal-eigen.js'

/** The integral is about the sum of weights[k] f(nodes[k]). Nodes increase. Rules are shared: never write to one. */
export interface Rule {
  readonly nodes: Float64Array
  readonly weights: Float64Array
}

/** A node u of [0, 1], with 1 - u to full relative accuracy too. */
interface Point {
  readonly u: number
  readonly rest: number
  readonly weight: number
}

const rules = boundedCache<string, Rule>(256)

/** Exact to degree 2 count - 1. */
export function gaussJacobi(count: number, alpha: number, beta: number): Rule {
  return rules(`gauss ${count} ${alpha} ${beta}`, () => centred(gaussPoints(count, alpha, beta), alpha, beta))
}

export function gaussLegendre(count: number): Rule {
  return gaussJacobi(count, 0, 0)
}

/** The Gauss rule on [0, 1] for the weight (1 - u)^alpha u^beta. Nodes near 0 have full relative accuracy. */
export function unitGaussJacobi(count: number, alpha: number, beta: number): Rule {
  return rules(`unit ${count} ${alpha} ${beta}`, () => {
    const points = gaussPoints(count, alpha, beta)
    return { nodes: Float64Array.from(points, ({ u }) => u), weights: Float64Array.from(points, (p) => p.weight) }
  })
}

/** One of the `count` nodes is the given end. Exact to degree 2 count - 2. */
export function gaussRadau(count: number, end: 'left' | 'right', alpha = 0, beta = 0): Rule {
  return rules(`${end} ${count} ${alpha} ${beta}`, () => {
    const points =
      end === 'left' ? radauPoints(count, alpha, beta) : radauPoints(count, beta, alpha).map(mirrored).reverse()
    return centred(points, alpha, beta)
  })
}

/** Two of the `count` nodes are the ends. Exact to degree 2 count - 3. */
export function gaussLobatto(count: number, alpha = 0, beta = 0): Rule {
  return rules(`lobatto ${count} ${alpha} ${beta}`, () => {
    const inner = gaussPoints(count - 2, alpha + 1, beta + 1).map((p) => ({ ...p, weight: p.weight / (p.u * p.rest) }))
    const ends = [leftEnd(count - 1, alpha + 1, beta), mirrored(leftEnd(count - 1, beta + 1, alpha))]
    return centred([ends[0], ...inner, ends[1]], alpha, beta)
  })
}

function centred(points: readonly Point[], alpha: number, beta: number): Rule {
  const stretch = 2 ** (alpha + beta + 1)
  return {
    nodes: Float64Array.from(points, ({ u, rest }) => u - rest),
    weights: Float64Array.from(points, ({ weight }) => stretch * weight),
  }
}

function mirrored({ u, rest, weight }: Point): Point {
  return { u: rest, rest: u, weight }
}

function radauPoints(count: number, alpha: number, beta: number): Point[] {
  const inner = gaussPoints(count - 1, alpha, beta + 1).map((p) => ({ ...p, weight: p.weight / p.u }))
  return [leftEnd(count, alpha, beta), ...inner]
}

function leftEnd(count: number, alpha: number, beta: number): Point {
  const { squares } = orthonormalAt(chain(count, alpha, beta), 0)
  return { u: 0, rest: 1, weight: betaFunction(alpha + 1, beta + 1) / squares }
}

function gaussPoints(count: number, alpha: number, beta: number): Point[] {
  const fromLeft = chain(count, alpha, beta)
  const fromRight = chain(count, beta, alpha)
  const guesses = new Float64Array(count).map((_, k) => fromLeft[2 * k] ** 2 + fromLeft[2 * k + 1] ** 2)
  const beside = guesses.map((_, k) => fromLeft[2 * k + 1] * fromLeft[2 * k + 2])
  diagonalizeTridiagonal(guesses, beside)
  const mass = betaFunction(alpha + 1, beta + 1)
  const points = Array.from(guesses.sort(), (u) =>
    u <= 0.5 ? polished(fromLeft, u, mass) : mirrored(polished(fromRight, 1 - u, mass)),
  )
  if (alpha !== beta) return points
  // A symmetric rule is made exactly so.
  const middle = (count - 1) / 2
  return points.map((p, k) =>
    k < middle ? p : k > middle ? mirrored(points[count - 1 - k]) : { ...p, u: 0.5, rest: 0.5 },
  )
}

function polished(c: Float64Array, guess: number, mass: number): Point {
  let u = guess
  for (let round = 0; round < 2; round++) u -= orthonormalAt(c, u).newtonStep
  return { u, rest: 1 - u, weight: mass / orthonormalAt(c, u).squares }
}

/** The entries c_1 ... c_2n of the bidiagonal Cholesky factor of the Jacobi matrix on [0, 1]; c_0 = 0. */
function chain(count: number, alpha: number, beta: number): Float64Array {
  const c = new Float64Array(2 * count + 1)
  const [a, b] = [alpha + 1, beta + 1]
  for (let k = 0; k < count; k++) {
    const s = 2 * k + (a + b)
    c[2 * k + 1] = Math.sqrt(k === 0 ? b / s : ((k + b) * (k - 1 + (a + b))) / ((s - 1) * s))
    c[2 * k + 2] = Math.sqrt(((k + 1) * (k + a)) / (s * (s + 1)))
  }
  return c
}

/**
 * p_n/p_n' and the sum of p_k² over k < n, where p_0 = 1, by the coupled recurrences
 * p_k = c_(2k+1) q_k + c_2k q_(k-1) and u q_k = c_(2k+1) p_k + c_(2k+2) p_(k+1), which never add u to a constant.
 */
function orthonormalAt(c: Float64Array, u: number): { newtonStep: number; squares: number } {
  let p = 1
  let q = 0
  let dp = 0
  let dq = 0
  let squares = 0
  for (let at = 0; at + 2 < c.length; at += 2) {
    squares += p * p
    q = (p - c[at] * q) / c[at + 1]
    dq = (dp - c[at] * dq) / c[at + 1]
    p = (u * q - c[at + 1] * p) / c[at + 2]
    dp = (q + u * dq - c[at + 1] * dp) / c[at + 2]
  }
  return { newtonStep: p / dp, squares }
}
