/**
 * One operator with memory, applied to several columns side by side. At the coming step its value on a column whose
 * newest value is x is `lead` x + `past`.
 */
export interface Memory {
  readonly lead: number
  readonly past: Float64Array
  /** Takes the columns at the next node, from node 0 on, and makes `lead` and `past` ready for the step after it. */
  push(values: Float64Array): void
}

/** The memory of u, from a memory of the differences u_n - u_(n-1) whose node 0 holds zeros. */
export class DifferenceMemory implements Memory {
  lead = 0
  readonly past: Float64Array
  private readonly inner: Memory
  private readonly previous: Float64Array
  private readonly differences: Float64Array
  private started = false

  constructor(inner: Memory) {
    this.inner = inner
    this.past = new Float64Array(inner.past.length)
    this.previous = this.past.slice()
    this.differences = this.past.slice()
  }

  push(values: Float64Array): void {
    const { inner, past, previous, differences } = this
    for (let column = 0; column < past.length; column++) {
      if (this.started) differences[column] = values[column] - previous[column]
      previous[column] = values[column]
    }
    this.started = true
    inner.push(differences)
    this.lead = inner.lead
    for (let column = 0; column < past.length; column++) past[column] = inner.past[column] - inner.lead * values[column]
  }
}
