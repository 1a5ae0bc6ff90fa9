import type { Work } from '../work.js'
import type { Monitor } from './monitor.js'

/** Does a piece of work to its end, and pauses whenever the monitor is due. */
export async function perform<T>(work: Work<T>, monitor: Monitor): Promise<T> {
  for (let step = work.next(); ; step = work.next()) {
    if (step.done) return step.value
    if (monitor.due()) await monitor.report(step.value)
  }
}
