import { LefflerError } from '../../error.js'
import { finish, type Work } from '../../work.js'

/**
 * Collects the terms of a derivation. If they swell past a limit, the refusal names the largest value of `option` that
 * can be had: the number of terms found, less `uncounted`.
 */
export const feasibly = <T>(terms: Iterable<T>, option?: string, uncounted?: number): T[] =>
  finish(collecting(terms, option, uncounted))

/** The same, with a pause after each term. A series does not know how much of its work is left, and reports none done. */
export function* collecting<T>(terms: Iterable<T>, option = 'terms', uncounted = 1): Work<T[]> {
  const found: T[] = []
  try {
    for (const term of terms) {
      found.push(term)
      yield 0
    }
  } catch (error) {
    if (!(error instanceof LefflerError) || error.code !== 'limit' || found.length <= uncounted) throw error
    throw new LefflerError(
      'limit',
      `the exact expressions swell too far; ${option} = ${found.length - uncounted} is the most that is feasible, and numbers can be had for more`,
    )
  }
  return found
}

export function* upTo<T>(last: number, term: (n: number) => T): Generator<T> {
  for (let n = 0; n <= last; n++) yield term(n)
}
