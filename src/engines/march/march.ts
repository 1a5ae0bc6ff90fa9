import type { Monitor } from '../../monitor.js'
import type { Memory } from './memory/memory.js'
import { type TimeGrid, timeAt } from './time-grid.js'

/** A scheme on its way along a grid. Its state is its own: one number, or a value at each point in space. */
export interface Stepper {
  /** Each memory, with the array in which the stepper keeps the present values of its columns. */
  readonly terms: readonly { readonly memory: Memory; readonly operand: Float64Array }[]
  /** The numbers that one step updates. It only sets how often the clock is read. */
  readonly width: number
  /** Moves the state and every operand on to `node`, using each memory's `lead` and `past`. */
  advance(node: number, time: number): void
}

/** Work on another device, which must be awaited before each block of steps. */
export interface Relay {
  readonly block: number
  prepare(done: number): Promise<void>
}

/** Reading the clock costs as much as a scalar step, so it is read once for this many updates. */
const UPDATES_BETWEEN_LOOKS = 256

/** Runs a stepper whose operands hold their values at node 0 over the whole grid. */
export async function march(grid: TimeGrid, stepper: Stepper, monitor: Monitor, relay?: Relay): Promise<void> {
  const stride = relay?.block ?? Math.ceil(UPDATES_BETWEEN_LOOKS / stepper.width)
  for (let done = 0; done < grid.steps; done += stride) {
    if (monitor.due()) await monitor.report(done / grid.steps)
    if (relay) await relay.prepare(done)
    takeSteps(grid, stepper, done + 1, Math.min(done + stride, grid.steps))
  }
}

function takeSteps(grid: TimeGrid, stepper: Stepper, first: number, last: number): void {
  const { terms } = stepper
  for (let node = first; node <= last; node++) {
    for (let k = 0; k < terms.length; k++) terms[k].memory.push(terms[k].operand)
    stepper.advance(node, timeAt(grid, node))
  }
}
