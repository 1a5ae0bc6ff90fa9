import type { Monitor } from './monitor.js'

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

/** Does a piece of work to its end, and pauses whenever the monitor is due. */
export async function perform<T>(work: Work<T>, monitor: Monitor): Promise<T> {
  for (let step = work.next(); ; step = work.next()) {
    if (step.done) return step.value
    if (monitor.due()) await monitor.report(step.value)
  }
}
