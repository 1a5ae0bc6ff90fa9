import { type Matrix, rowOf } from '../../../numeric/matrix.js'
import type { Nodes } from '../nodes.js'
import type { Step } from '../system.js'
import { Trajectory } from '../trajectory.js'
import { gather, LinearLink, type Wiring } from './linear.js'

/** A constant, or a function of the time. */
export type Lag = number | ((time: number) => number)

/**
 * target(t) = source(t - lag), or 0 where that time is before the start. A step may be longer than the lag: the
 * delayed values then lie in the step itself, and enter its matrix.
 */
export class DelayLink extends LinearLink {
  private readonly lag: Lag
  private readonly trajectory: Trajectory

  constructor(nodes: Nodes, wiring: Wiring, lag: Lag) {
    super(nodes, wiring)
    this.lag = lag
    this.trajectory = new Trajectory(nodes)
  }

  prepare({ origin, offset, length, times }: Step): void {
    const { nodes, past, matrix, trajectory } = this
    past.data.fill(0)
    matrix.data.fill(0)
    for (let i = 0; i < nodes.count; i++) {
      const lag = typeof this.lag === 'number' ? this.lag : this.lag(times[i])
      const reach = length * nodes.points[i]
      if (lag <= reach) nodes.basisAt(lag > 0 ? (reach - lag) / length : nodes.points[i], rowOf(matrix, i))
      else if (lag <= times[i] && trajectory.pieces.length > 0)
        trajectory.beyond(origin - lag, offset + reach, times[i] - lag, rowOf(past, i))
    }
  }

  accept(step: Step, signals: Matrix): void {
    this.trajectory.add(step, gather(signals, this.sources))
  }
}
