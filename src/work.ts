/** A long piece of work, which yields the fraction done every so often. */
export type Work<T> = Generator<number, T>

/** `items.map`, where each item takes a piece of work. */
export function* mapWork<A, B>(items: Iterable<A>, work: (item: A) => Work<B>): Work<B[]> {
  const results: B[] = []
  for (const item of items) results.push(yield* work(item))
  return results
}

/** Does a piece of work to its end, with no pause. */
export function finish<T>(work: Work<T>): T {
  for (;;) {
    const step = work.next()
    if (step.done) return step.value
  }
}
