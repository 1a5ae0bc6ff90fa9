import type { Matrix } from '../../numeric/matrix.js'
import type { Nodes } from './nodes.js'
import type { Stage } from './stage.js'

/**
 * What the stepper solves: F(signals) = 0 at each time from 0 on, with as many equations as unknowns.
 *
 * The first signals are the unknowns, which are the highest derivatives and the algebraic variables. Links make all
 * the others from them. So D^(1/2) y = -y has the unknown v, the link y = y(0) + I^(1/2) v, and F = v + y.
 * The signals of a step are a matrix with a row for each node.
 */
export interface System {
  readonly unknownCount: number
  /** Each signal at time 0; NaN where that is not known. Its length is the number of signals. */
  readonly initial: Float64Array
  /** Where Newton's method starts for the unknowns whose initial value is not known. By default, at 0. */
  readonly guess?: ArrayLike<number>
  /** What is kept, and has its error estimated. */
  readonly outputs: readonly Output[]
  /** Further signals that the steps must resolve, such as lower derivatives. */
  readonly watched: readonly Group[]
  /** Rising times at which the data may jump or be singular. */
  readonly breaks: readonly number[]
  /** The size of what is added to the time before the data see it, which sets how finely they can tell times apart. */
  readonly epoch: number
  /** True if there are data that vary in time, whose narrow features a long step could miss. */
  readonly forced: boolean
  /** New links with an empty past, each after those that make its sources. */
  links(nodes: Nodes, accuracy: number): Link[]
  /** Fills a row of `residual` for each node. */
  residual(step: Step, signals: Matrix, residual: Matrix): void
  /** See `coupledSolver` and `shiftedSolver`. */
  solver(stage: Stage): StepSolver
  /** A time as the user knows it: "t = 1.5". */
  place(time: number): string
  /** Why a watched signal cannot start from its initial value. Without this, the start is taken as regular. */
  readonly inconsistency?: (signal: number, limit: number | undefined) => string
  /** Whether an equation has an infinite slope at these signals of one node, as sqrt(y) has at 0. */
  isSteepAt?(signals: Float64Array): boolean
  /** Which part of the equations has no value at these signals of one node, if that can be told. */
  undefinedPart?(signals: Float64Array): string | undefined
}

/** Signals that are measured against one size, such as a field on its grid. */
export interface Group {
  readonly signals: readonly number[]
  /** Signals of the same size that the steps need not resolve, such as those which boundary conditions fix. */
  readonly followers?: readonly number[]
  /** An error made in them near a start fades like t^(order - 1): the order of their link, or 0 for unknowns. */
  readonly order: number
}

export interface Output extends Group {
  readonly name: string
}

/** The step from origin + offset. The two stay apart, since the first steps after a break are too short to be added. */
export interface Step {
  /** 0, or the last break. */
  readonly origin: number
  readonly offset: number
  readonly length: number
  /** The nodes' times, held just clear of the breaks on either side. */
  readonly times: Float64Array
}

/** A causal operator with a past of its own. It makes signal `targets[k]` from signal `sources[k]`. */
export interface Link {
  /** Empty if the targets are data. */
  readonly sources: readonly number[]
  readonly targets: readonly number[]
  /** How a target's values on the prepared step change with those of its source. */
  readonly matrix: Matrix
  /** That matrix is near the one of an integral of this order; undefined if it is small enough to leave out. */
  readonly order: number | undefined
  /** May be called again, for a shorter step from the same time. */
  prepare(step: Step): void
  apply(signals: Matrix): void
  /** Fills in the change in the targets for a change in the sources. */
  respond(change: Matrix): void
  /** Adds the prepared step to the past. */
  accept(step: Step, signals: Matrix): void
}

/** The linear algebra of Newton's method on one step. A vector holds the unknowns of each node in turn. */
export interface StepSolver {
  /** The factors are kept while each correction is at most this part of the one before. */
  readonly keepBelow: number
  /** Factors the Jacobian at the stage's present signals. False if it is singular. */
  linearize(): boolean
  /** Whether the equations are linear, and the last factors invert them to rounding. */
  isExact?(): boolean
  /** Overwrites b with the Jacobian's inverse times b. */
  solve(b: Float64Array): void
}
