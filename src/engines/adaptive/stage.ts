import { createMatrix, type Matrix, rowOf } from '../../numeric/matrix.js'
import { Newton, type NewtonOutcome } from '../../numeric/solvers/newton.js'
import { addScaled, maxNorm } from '../../numeric/vector.js'
import type { Nodes } from './nodes.js'
import type { Group, Link, Step, StepSolver, System } from './system.js'

const ITERATIONS = 20
/** A first step has no good guess, and may need many damped iterations. */
const ITERATIONS_AT_START = 100
/** Values tried for all unknowns where the last ones lead nowhere. */
const FALLBACK_GUESSES = [0, 1, -1]
/** One correction solves linear equations, unless rounding spoils it. Once it has not, so many steps go unchecked. */
const UNCHECKED_STEPS = 3

/** The collocation equations of one step at a time, and the links that carry the past from each to the next. */
export class Stage {
  readonly system: System
  readonly nodes: Nodes
  readonly links: readonly Link[]
  /** The outputs, then the other watched signals. */
  readonly groups: readonly Group[]
  readonly signals: Matrix
  /** The change in each unknown, node by node, that would move a watched signal by its own size. */
  readonly scales: Float64Array
  /** The unknown that each signal is made from, or -1 for data. */
  readonly roots: Int32Array
  /** The order of integration that leads from that unknown to the signal on the present step. */
  readonly depths: Float64Array
  step: Step
  iterations = 0
  /** The last node at which an equation had no finite value. */
  undefinedAt: { readonly time: number; readonly signals: Float64Array } | undefined
  private readonly unknowns: Float64Array
  /** The unknowns at the end of the last step. */
  private readonly guess: Float64Array
  /** Their largest recent magnitudes. */
  private readonly largest: Float64Array
  private readonly solver: StepSolver
  private readonly newton: Newton
  private uncheckedLeft = 0

  constructor(system: System, nodes: Nodes, tolerance: number) {
    const { unknownCount, initial } = system
    this.system = system
    this.nodes = nodes
    this.links = system.links(nodes, tolerance)
    this.groups = [...system.outputs, ...system.watched]
    this.signals = createMatrix(nodes.count, initial.length)
    this.step = { origin: 0, offset: 0, length: 0, times: new Float64Array(nodes.count) }
    this.unknowns = new Float64Array(nodes.count * unknownCount)
    this.scales = new Float64Array(this.unknowns.length)
    this.guess = initial
      .slice(0, unknownCount)
      .map((value, k) => (Number.isFinite(value) ? value : system.guess?.[k] || 0))
    this.largest = this.guess.map(Math.abs)
    this.depths = new Float64Array(initial.length)
    this.roots = new Int32Array(initial.length).map((_, signal) => (signal < unknownCount ? signal : -1))
    for (const { sources, targets } of this.links)
      for (const [k, source] of sources.entries()) this.roots[targets[k]] = this.roots[source]

    const solver = system.solver(this)
    this.solver = solver
    const residual = (x: Float64Array, data: Float64Array): void => {
      this.spread(x)
      system.residual(this.step, this.signals, { rows: nodes.count, columns: unknownCount, data })
      if (Number.isFinite(maxNorm(data)) || !Number.isFinite(maxNorm(x))) return
      const node = Math.floor(data.findIndex((value) => !Number.isFinite(value)) / unknownCount)
      this.undefinedAt = { time: this.step.times[node], signals: rowOf(this.signals, node).slice() }
    }
    this.newton = new Newton(
      { unknowns: this.unknowns.length, residual, linearize: () => solver.linearize(), solve: (b) => solver.solve(b) },
      { tolerance, scales: this.scales, maxIterations: ITERATIONS_AT_START, keepBelow: solver.keepBelow },
    )
  }

  /** Solves a step, given the size of each group. The signals then hold the last iterate. */
  solve(step: Step, sizes: Float64Array): NewtonOutcome {
    this.step = step
    for (const link of this.links) link.prepare(step)
    this.measure(sizes)
    let outcome = this.uncheckedLeft-- > 0 && this.correctOnce() ? 'converged' : this.iterateAndCheck()
    if (outcome !== 'converged' && (outcome !== 'no-convergence' || step.offset === 0))
      outcome = FALLBACK_GUESSES.some((value) => this.convergesFrom(value)) ? 'converged' : this.iterateFrom(this.guess)
    this.spread(this.unknowns)
    return outcome
  }

  /** Tries an unsolved step again from where one undamped iteration ends, which is beyond a jump in the equations. */
  leap(): NewtonOutcome {
    const { newton, unknowns, guess } = this
    this.iterateFrom(guess, 0)
    if (!this.solver.linearize()) return 'singular'
    this.solver.solve(newton.residual)
    const corrections = Array.from(this.nodes.points, (_, i) =>
      newton.residual.subarray(i * guess.length, (i + 1) * guess.length),
    )
    const largest = corrections.reduce((a, b) => (maxNorm(a) > maxNorm(b) ? a : b))
    const beyond = guess.map((value, k) => value - largest[k])
    const outcome = this.iterateFrom(beyond)
    this.spread(unknowns)
    return outcome
  }

  /** The signals at the end of the solved step, for each of the fixed guesses from which Newton's method converges. */
  allSolutions(): Float64Array[] {
    return FALLBACK_GUESSES.flatMap((value) => {
      if (!this.convergesFrom(value)) return []
      this.spread(this.unknowns)
      return rowOf(this.signals, this.nodes.count - 1).slice()
    })
  }

  /** Whether the equations of the solved step determine its unknowns. */
  isRegular(): boolean {
    return this.solver.linearize()
  }

  /** How far the solved step's signals move when those that its equations read are shaken in their last place. */
  roundingNoise(): Matrix {
    const { system, signals, step } = this
    const { rows, columns } = signals
    const count = system.unknownCount
    const shaken = signals.data.slice()
    for (let at = 0; at < shaken.length; at++) shaken[at] *= 1 + Number.EPSILON * patternless(at)
    const [before, after] = [createMatrix(rows, count), createMatrix(rows, count)]
    system.residual(step, signals, before)
    system.residual(step, { rows, columns, data: shaken }, after)
    addScaled(after.data, -1, before.data)
    this.solver.solve(after.data)
    const change = createMatrix(rows, columns)
    for (let i = 0; i < rows; i++) change.data.set(rowOf(after, i), i * columns)
    for (const link of this.links) link.respond(change)
    return change
  }

  accept(): void {
    const { guess, largest, unknowns } = this
    for (const link of this.links) link.accept(this.step, this.signals)
    for (let k = 0, end = unknowns.length - guess.length; k < guess.length; k++) {
      guess[k] = unknowns[end + k]
      largest[k] = Math.max(Math.abs(guess[k]), largest[k] / 8)
    }
  }

  private iterateAndCheck(): NewtonOutcome {
    const outcome = this.iterateFrom(this.guess)
    const isExact = outcome === 'converged' && this.newton.iterations === 1 && this.solver.isExact?.()
    this.uncheckedLeft = isExact && this.step.offset > 0 ? UNCHECKED_STEPS : 0
    return outcome
  }

  /** False unless that has solved the step. */
  private correctOnce(): boolean {
    const { newton, solver, unknowns } = this
    if (this.iterateFrom(this.guess, 0) === 'not-finite' || !solver.linearize() || !solver.isExact?.()) return false
    solver.solve(newton.residual)
    addScaled(unknowns, -1, newton.residual)
    this.iterations++
    return Number.isFinite(maxNorm(unknowns))
  }

  private convergesFrom(value: number): boolean {
    return this.iterateFrom(this.guess.map(() => value)) === 'converged'
  }

  private iterateFrom(
    guess: Float64Array,
    limit = this.step.offset > 0 ? ITERATIONS : ITERATIONS_AT_START,
  ): NewtonOutcome {
    const { newton, unknowns } = this
    for (let at = 0; at < unknowns.length; ) for (let k = 0; k < guess.length; k++) unknowns[at++] = guess[k]
    let outcome = newton.start(unknowns)
    while (outcome === undefined && newton.iterations < limit) outcome = newton.iterate(unknowns)
    this.iterations += newton.iterations
    return outcome ?? 'no-convergence'
  }

  /** Makes all signals from the unknowns. */
  private spread(unknowns: Float64Array): void {
    const { rows, columns, data } = this.signals
    const count = this.system.unknownCount
    for (let i = 0, at = 0; i < rows; i++) for (let k = 0; k < count; k++) data[i * columns + k] = unknowns[at++]
    for (const link of this.links) link.apply(this.signals)
  }

  /** Sets `depths` and `scales`: over a step h, an integral of order mu turns a change d into one of about d h^mu. */
  private measure(sizes: Float64Array): void {
    const { scales, roots, depths, guess, groups } = this
    for (const { sources, targets, order } of this.links)
      for (let k = 0; k < sources.length; k++) depths[targets[k]] = depths[sources[k]] + (order ?? Number.NaN)
    scales.fill(Number.POSITIVE_INFINITY, 0, guess.length)
    for (let g = 0; g < groups.length; g++) {
      const { signals, followers } = groups[g]
      const scale = sizes[g] / this.step.length ** (Number.isNaN(depths[signals[0]]) ? 1 : depths[signals[0]])
      for (const signal of signals) if (scale < scales[roots[signal]]) scales[roots[signal]] = scale
      // A follower's unknown is a derivative of its rounded values, which magnifies their noise most at the first node.
      const looser = scale / this.nodes.points[0] ** depths[signals[0]]
      if (followers && looser > 0) for (const signal of followers) scales[roots[signal]] = looser
    }
    for (let k = 0; k < guess.length; k++) if (scales[k] === Number.POSITIVE_INFINITY) scales[k] = this.largest[k]
    for (let at = guess.length; at < scales.length; at++) scales[at] = scales[at - guess.length]
  }
}

/** A whole number from -2 to 2, by a multiplicative hash. */
const patternless = (k: number): number => ((Math.imul(Math.imul(k, k + 1), 0x9e3779b1) >>> 16) % 5) - 2
