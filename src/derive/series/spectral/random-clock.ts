/** Tanh-sinh steps of this length, this many to each side, reach the rounding of doubles. */
const STEP = 1 / 24
const REACH = 78

/** Readings of the clock S_1, each with its probability. */
export interface Clock {
  readonly readings: Float64Array
  readonly weights: Float64Array
}

/**
 * A quadrature rule for means over the inverse alpha-stable subordinator S_t = t^alpha S_1, the random clock with
 * mean[exp(-y S_t)] = E_alpha(-y t^alpha). With theta uniform on (0, π) and W exponential (Kanter 1975),
 *
 *     S_1 = W^(1 - alpha) sin(theta) / (sin(alpha theta)^alpha sin((1 - alpha) theta)^(1 - alpha)).
 */
export function randomClock(alpha: number): Clock {
  if (alpha === 1) return { readings: Float64Array.of(1), weights: Float64Array.of(1) }
  const nodes = Array.from({ length: 2 * REACH + 1 }, (_, k) => {
    const y = Math.PI * Math.sinh((k - REACH) * STEP)
    const [part, rest] = [1 / (1 + Math.exp(-y)), 1 / (1 + Math.exp(y))]
    const theta = Math.PI * part
    const below = Math.sin(alpha * theta) ** alpha * Math.sin((1 - alpha) * theta) ** (1 - alpha)
    return {
      angular: Math.sin(Math.PI * Math.min(part, rest)) / below,
      radial: Math.log1p(Math.exp(-y)) ** (1 - alpha),
      weight: STEP * Math.PI * Math.cosh((k - REACH) * STEP) * part * rest,
    }
  })
  const pairs = nodes
    .flatMap((a) => nodes.map((b) => [a.angular * b.radial, a.weight * b.weight]))
    .filter(([, weight]) => weight > 1e-20)
  return {
    readings: Float64Array.from(pairs, ([reading]) => reading),
    weights: Float64Array.from(pairs, ([, weight]) => weight),
  }
}
