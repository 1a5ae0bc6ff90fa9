import { symmetricEigensystem } from '../factor/eigen.js'
import { matrixOf } from '../matrix.js'
import { addScaled, dot, scale } from '../vector.js'

/** The sequence w_j = sum over l of `weights`[l] exp(-`rates`[l] j), for j >= 0. */
export interface ExponentialSum {
  readonly rates: Float64Array
  readonly weights: Float64Array
}

export const termOf = ({ rates, weights }: ExponentialSum, j: number): number =>
  weights.reduce((sum, weight, l) => sum + weight * Math.exp(-rates[l] * j), 0)

/** From one sampled index to the next. */
const SAMPLE_RATIO = 1.15

/**
 * A sum of fewer exponentials that has the same terms up to j = `longest`, each to the relative `accuracy`; the sum
 * itself if none is found. The weights must have one sign. A quadrature of a power kernel shrinks to under half.
 *
 * With A = diag(exp(-rates)) and b = sqrt|weights|, w_j is b^T A^j b. We project A onto a few of the vectors A^j b,
 * always adding the one that is worst represented. The projection is symmetric, so its rates are real and not negative.
 */
export function shortened(sum: ExponentialSum, longest: number, accuracy: number): ExponentialSum {
  const samples = [0]
  for (let j = 1; j < longest * SAMPLE_RATIO; j = Math.ceil(j * SAMPLE_RATIO)) samples.push(Math.min(j, longest))
  const terms = samples.map((j) => termOf(sum, j))
  const roots = sum.weights.map((weight) => Math.sqrt(Math.abs(weight)))
  const candidates = samples.map((j) => normalised(roots.map((root, l) => root * Math.exp(-sum.rates[l] * j))))
  const basis: Float64Array[] = []
  while (basis.length < Math.min(roots.length - 1, samples.length)) {
    const gaps = candidates.map((candidate) => dot(candidate, candidate))
    const worst = Math.max(...gaps)
    if (!(worst > 0)) break
    const next = normalised(candidates[basis.length === 0 ? 0 : gaps.indexOf(worst)].slice())
    for (const earlier of basis) addScaled(next, -dot(next, earlier), earlier)
    basis.push(normalised(next))
    for (const candidate of candidates) addScaled(candidate, -dot(candidate, next), next)
    if (worst > 1e4 * accuracy) continue
    const short = projected(sum, roots, basis, Math.sign(terms[0]))
    if (samples.every((j, k) => Math.abs(termOf(short, j) / terms[k] - 1) <= accuracy)) return short
  }
  return sum
}

function normalised(vector: Float64Array): Float64Array {
  scale(vector, 1 / Math.sqrt(dot(vector, vector)))
  return vector
}

/** It takes 1 - A, and each eigenvalue again as a Rayleigh quotient, so that the slow rates keep their digits. */
function projected(
  { rates }: ExponentialSum,
  roots: Float64Array,
  basis: readonly Float64Array[],
  sign: number,
): ExponentialSum {
  const losses = rates.map((rate) => -Math.expm1(-rate))
  const lost = (vector: Float64Array): Float64Array => vector.map((entry, l) => losses[l] * entry)
  const [size, images] = [basis.length, basis.map(lost)]
  const { vectors } = symmetricEigensystem(matrixOf(size, size, (i, j) => dot(basis[i], images[j])))
  const modes = basis.map((_, k) => {
    const mode = new Float64Array(roots.length)
    for (const [i, vector] of basis.entries()) addScaled(mode, vectors.data[i * size + k], vector)
    return normalised(mode)
  })
  return {
    rates: Float64Array.from(modes, (mode) => -Math.log1p(-Math.min(dot(mode, lost(mode)), 1 - Number.EPSILON))),
    weights: Float64Array.from(modes, (mode) => sign * dot(mode, roots) ** 2),
  }
}
