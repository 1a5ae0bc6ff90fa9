import { LefflerError } from '../../error.js'

/**
 * Collects the terms of a derivation. If they swell past a limit, the refusal names the largest value of `option` that
 * can be had: the number of terms found, less `uncounted`.
 */
export function feasibly<T>(terms: Iterable<T>, option = 'terms', uncounted = 1): T[] {
  const found: T[] = []
  try {
    for (const term of terms) found.push(term)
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
