import { LefflerError } from '../../error.js'
import type { Complex } from '../../number/complex.js'
import * as complex from '../../number/complex.js'
import { type Fraction, rational } from '../../number/rational.js'
import { shortNumber } from '../../wording.js'

type Direction = readonly number[]

/** An argument within this many half-turns of a right angle counts as one. */
const MARGIN = 1e-9
/** How near a search comes to a zero, at which the symbol may fall off as slowly as its order. */
const NEAREST = 1e-13

/**
 * The simplest theta for which exp(i pi theta) p has a positive real part on the unit sphere: 0 if p has, 1 if -p has.
 * A symbol with a zero there, or with no such theta, is refused. In one dimension the sphere is two points; in more it
 * is sampled, and the worst samples are refined.
 */
export function ellipticRotation(p: (xi: Direction) => Complex, dimension: number, order: number): Fraction {
  const samples = directionsIn(dimension)
  const sizeAt = (xi: Direction): number => complex.abs(p(xi))
  const singular = samples.find((xi) => !Number.isFinite(sizeAt(xi)))
  if (singular)
    throw new LefflerError('problem', `the symbol has no value at ${placeOf(singular)}; give a continuous one`)
  const weakest = leastOver(sizeAt, samples)
  if (!(sizeAt(weakest) > NEAREST ** Math.min(order, 1) * Math.max(...samples.map(sizeAt))))
    throw new LefflerError(
      'problem',
      `the symbol is not elliptic, as it vanishes at ${placeOf(weakest)}; only an elliptic one has a boundary exponent`,
    )
  const reference = p(samples[0])
  const turn = (xi: Direction): number => complex.arg(complex.div(p(xi), reference)) / Math.PI
  const [least, most] = [turn, (xi: Direction): number => -turn(xi)].map(
    (f) => turn(leastOver(f, samples)) + complex.arg(reference) / Math.PI,
  )
  const [low, high] = [-1 / 2 - least + MARGIN, 1 / 2 - most - MARGIN]
  if (!(low < high))
    throw new LefflerError(
      'unsupported',
      'the symbol is elliptic, but no rotation of it is strongly elliptic, so its exponent is known only modulo 1; add a part of the same order with a positive real value',
    )
  return simplestBetween(low, high)
}

const placeOf = (xi: Direction): string => `(${xi.map((x) => shortNumber(Math.round(x * 1e6) / 1e6)).join(', ')})`

/** The fraction of least denominator in an interval, by its continued fraction. */
function simplestBetween(low: number, high: number): Fraction {
  const whole = Math.floor(low)
  if (whole + 1 < high) return rational(whole + 1)
  return simplestBetween(1 / (high - whole), 1 / (low - whole))
    .inverse()
    .add(whole)
}

const SAMPLES_PER_DIMENSION = 400

/** Both ways along the axes, and along the points of a Kronecker sequence. */
function directionsIn(dimension: number): Direction[] {
  const axes = Array.from({ length: dimension }, (_, k) => Array.from({ length: dimension }, (_, j) => Number(j === k)))
  const spread = Array.from({ length: (dimension - 1) * SAMPLES_PER_DIMENSION }, (_, k) =>
    genericDirection(dimension, k),
  )
  return [...axes, ...spread].flatMap((xi) => [xi, xi.map((x) => -x)])
}

/** The k-th of a sequence of unit vectors that follow no pattern. */
export function genericDirection(dimension: number, k: number): Direction {
  return unit(Array.from({ length: dimension }, (_, j) => (((k + 1) * 2 ** ((j + 1) / (dimension + 1))) % 1) - 1 / 2))
}

function unit(xi: Direction): Direction {
  const length = Math.hypot(...xi)
  return xi.map((x) => x / length)
}

const REFINED_SAMPLES = 8
const MOST_MOVES = 400

/** Where f is least on the sphere, by a compass search from the best samples. */
function leastOver(f: (xi: Direction) => number, samples: readonly Direction[]): Direction {
  const best = (points: readonly Direction[]): Direction[] =>
    points
      .map((xi) => ({ xi, value: f(xi) }))
      .filter(({ value }) => !Number.isNaN(value))
      .sort((a, b) => a.value - b.value)
      .map(({ xi }) => xi)
  const refined = (start: Direction): Direction => {
    let point = start
    for (let step = 1 / 16, moves = 0; step > Number.EPSILON && moves < MOST_MOVES; moves++) {
      const around = point.flatMap((x, k) => [unit(point.with(k, x + step)), unit(point.with(k, x - step))])
      const [next] = best([point, ...around])
      if (next === point) step /= 2
      point = next
    }
    return point
  }
  return best(best(samples).slice(0, REFINED_SAMPLES).map(refined))[0]
}
