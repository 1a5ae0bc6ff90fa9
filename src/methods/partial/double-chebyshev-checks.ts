/** Two signs that an expansion of `double-chebyshev` has not converged. Their bounds are tuned. */
import { compileFunction } from '../../compile/compile.js'
import type { Collocated } from '../../engines/collocate/index.js'
import { tailShare } from '../../engines/collocate/resolved.js'
import { firstOrderEvolutions, spaceTimeOf } from '../../engines/lines/evolution.js'
import { findAll, holdsUnknown } from '../../expr/tree/search.js'
import { maxNorm } from '../../numeric/vector.js'
import { evenlyAlong } from '../../problem/points.js'
import type { Problem } from '../../problem/problem.js'

const SAMPLES = 24
const LARGEST_MISS = 0.02
const LARGEST_TAIL = 2e-3
const LEAST_JUDGED_TERMS = 7
/** What is this much smaller than the solution is rounding. */
const NOISE = 1e-8

/** `sizes` are the numbers of terms along the problem's two variables. */
export function doubtsAbout({ at, coefficients }: Collocated, problem: Problem, sizes: readonly number[]): string[] {
  const { time, slot, space } = spaceTimeOf(problem)
  const [x] = space
  const [{ rate, initial }] = firstOrderEvolutions(problem)
  const places = Float64Array.from(evenlyAlong(x, SAMPLES).slice(1, -1))
  const valuesAt = (now: number): Float64Array => places.map((place) => at([place].toSpliced(slot, 0, now))[0])
  const initialAt = compileFunction(initial[0], [x.name])
  const given = places.map((place) => initialAt(place))
  const magnitude = Math.max(maxNorm(given), maxNorm(valuesAt(time.to)), maxNorm(valuesAt((time.from + time.to) / 2)))
  const doubts: string[] = []

  // The coefficients in x are those of u_xx in Legendre polynomials, so a power of the distance to an end stands out.
  const terms = new Float64Array(sizes[1 - slot])
  for (const [k, value] of coefficients.entries()) {
    const j = slot === 0 ? k % sizes[1] : Math.floor(k / sizes[1])
    terms[j] = Math.max(terms[j], Math.abs(value))
  }
  const tail = tailShare(terms, (NOISE * magnitude) / (x.to - x.from) ** 1.5)
  const isFractional = findAll(rate, 'fractional').some(holdsUnknown)
  if (isFractional && terms.length >= LEAST_JUDGED_TERMS && tail > LARGEST_TAIL)
    doubts.push(
      `The last coefficients in ${x.name} are still ${tail.toExponential(0)} of the largest, so only a few digits may hold; raise n, or use auto. A fractional operator usually gives powers of the distance to the ends, on which polynomials converge slowly.`,
    )

  // The start is no node, so what the expansion misses there is an error that can be seen.
  const miss = maxNorm(valuesAt(time.from).map((value, k) => value - given[k]))
  if (miss > Math.max(LARGEST_MISS * (maxNorm(given) || magnitude), NOISE * magnitude))
    doubts.push(`The solution misses its initial values by ${miss.toExponential(0)}, so it may be far off; raise n.`)
  return doubts
}
