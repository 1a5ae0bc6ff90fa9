/** A long piece of work, which yields the fraction done every so often. */
export type Work<T> = Generator<number, T>

/** Does a piece of work to its end, with no pause. */
export function finish<T>(work: Work<T>): T {
  for (;;) {
    const step = work.next()
    if (step.done) return step.value
  }
}
