import type { Field } from '../../../backends/backend.js'
import type { Node } from '../../../expr/node.js'
import { add, mul, neg, sym } from '../../../expr/tree/arithmetic.js'
import { call } from '../../../expr/tree/call.js'
import type { Edges } from '../edges.js'
import type { Grid } from '../grid.js'
import type { Fields, Pass, Scalars } from '../passes/pass.js'
import { changeField, isLinear, linearised, named, read, unknownField } from '../passes/reads.js'
import { Bicgstab, type Vector, type Workspace } from './bicgstab.js'
import type { Multigrid } from './multigrid.js'

/** What the systems of one run share. */
export interface Solvers {
  readonly grid: Grid
  readonly edges: Edges
  readonly changeEdges: Edges
  /** One for each unknown. */
  readonly multigrids: readonly Multigrid[]
  readonly workspace: Workspace
}

/** One solve. The unknowns of each time level follow those of the one before, and hold the first guess. */
export interface NewtonTask {
  readonly unknowns: Vector
  readonly times: readonly number[]
  readonly fields: Fields
  readonly scalars: Scalars
  /** Brings the multigrids up to date with the unknowns. */
  prepare(): Promise<void>
}

/** `stalled`: the linear iteration failed. `undefined`: the equations have no value at the first guess. */
export type Outcome = 'solved' | 'undefined' | 'stalled' | 'diverged'

/** A front into a medium that does not conduct yet moves about one node an iteration. */
const MOST_ITERATIONS = { damped: 25, free: 2000 } as const
/** Of the largest value: the most that a step which need not lower the residual may change one. */
const LARGEST_CHANGE = 0.1
/** A relative error above which the Jacobian still changes from one iteration to the next. */
const FAR = 1e-3
const MOST_HALVINGS = 12
/** The error of a step is brought this far below that of its guess, since the steps' errors may add up. */
const REDUCTION = 1e-6
/** An unknown counts as no smaller than this part of the largest: below it, it may be all rounding error. */
const SMALLEST_SHARE = 1e-4

/**
 * Newton's method for residuals on a grid. No matrix is formed: the Jacobian's action is derived from the formulas.
 * The multigrids act from the left, so the length of a residual is about the relative error in the unknowns.
 */
export class GridNewton {
  iterations = 0
  readonly linear: Bicgstab
  private readonly solvers: Solvers
  private readonly isLinear: boolean
  private readonly residuals: readonly Pass[]
  private readonly actions: readonly Pass[]
  private readonly sizes: Pass
  private readonly extremes: Pass
  private readonly move: Pass

  constructor(solvers: Solvers, residuals: readonly Node[]) {
    const { grid, multigrids, workspace } = solvers
    const { mesh } = grid
    const passes = (formulaOf: (residual: Node) => Node): Pass[] =>
      residuals.map((residual, block) =>
        grid.pass(mesh.boxOf(block % multigrids.length), { set: { out: formulaOf(residual) } }),
      )
    const squares = (nameOf: (block: number) => string): Node[] =>
      residuals.map((_, block) => mul(read(nameOf(block)), read(nameOf(block))))
    const moved = residuals.map((_, block) =>
      add(read(unknownField(block)), mul(sym('step#'), read(changeField(block)))),
    )
    this.solvers = solvers
    this.linear = new Bicgstab(grid, residuals.length, workspace)
    this.isLinear = [...residuals, ...mesh.layers.map(({ value }) => value)].every(isLinear)
    this.residuals = passes(neg)
    this.actions = passes(linearised)
    this.sizes = grid.pass(mesh.nodes, { sums: [...squares(unknownField), ...squares(changeField)] })
    const largest = (nameOf: (block: number) => string): Node =>
      add(...residuals.map((_, block) => call('abs', read(nameOf(block)))))
    this.extremes = grid.pass(mesh.nodes, { maxima: [largest(unknownField), largest(changeField)] })
    this.move = grid.pass(mesh.nodes, { set: named(unknownField, moved) })
  }

  /** Leaves the solution in the unknowns, their edges set. A `damped` step must lower the residual; a `free` one is just short. */
  async solve(task: NewtonTask, mode: 'damped' | 'free'): Promise<Outcome> {
    const { linear } = this
    const { edges, changeEdges, grid } = this.solvers
    const fields = { ...task.fields, ...named(unknownField, task.unknowns) }
    const withChanges = (changes: Vector): Fields => ({ ...fields, ...named(changeField, changes) })
    const move = (changes: Vector, step: number): void => {
      this.move.run(withChanges(changes), { 'step#': step })
      this.setEdges(edges, task)
    }
    const apply = (changes: Vector, into: Vector): void => {
      this.setEdges(changeEdges, task, changes)
      this.precondition(this.actions, withChanges(changes), task.scalars, into)
    }
    const { epsilon } = grid.backend
    const tolerance = epsilon ** 0.77
    let [target, before, halvings, step] = [0, Number.POSITIVE_INFINITY, 0, 1]
    let weights: number[] = []
    const measure = async (isNew: boolean): Promise<number> => {
      if (isNew) await task.prepare()
      this.precondition(this.residuals, fields, task.scalars, linear.rightSide)
      const squares = await this.sizes.reduce(withChanges(linear.rightSide))
      if (isNew) weights = weightsOf(squares)
      return Math.sqrt(weights.reduce((total, weight, k) => total + weight * squares[weights.length + k], 0))
    }

    this.setEdges(edges, task)
    for (let iteration = 0, stalls = 0; iteration < MOST_ITERATIONS[mode]; iteration++) {
      let size = await measure(iteration === 0 || mode === 'free')
      if (iteration === 0) target = Math.max(16 * epsilon, Math.min(REDUCTION * size, tolerance))
      // Close to rounding level the residual may stop shrinking.
      if (size <= target || (size <= 1e3 * tolerance && size > before / 2)) return 'solved'
      if (!(size < (mode === 'free' ? Number.POSITIVE_INFINITY : before))) {
        if (iteration === 0) return 'undefined'
        if (++halvings > MOST_HALVINGS) break
        step /= 2
        move(linear.solution, -step)
        continue
      }
      if (before > FAR && iteration > 0 && mode === 'damped') size = await measure(true)
      const goal = Math.max(target / 2, this.isLinear ? 0 : 0.1 * size * Math.min(size, 1e-2))
      // At a steep front the Jacobian may be indefinite, while the multigrids' operator never is.
      const isPlain = mode === 'free' && !this.isLinear && size > FAR * FAR
      if (isPlain) linear.takeRightSide()
      const isSolved = isPlain || (await linear.solve(apply, weights, goal))
      if (!isSolved && ++stalls > 1) return 'stalled'
      step = mode === 'free' ? await this.safeStep(withChanges(linear.solution)) : 1
      move(linear.solution, step)
      this.iterations++
      // After a long iteration its own residual may have drifted from the true one.
      if (isSolved && this.isLinear && step === 1 && size < 1e-2) return 'solved'
      ;[before, halvings] = [size, 0]
    }
    return 'diverged'
  }

  private async safeStep(fields: Fields): Promise<number> {
    const [size, change] = await this.extremes.reduce(fields)
    return size > 0 ? Math.min(1, (LARGEST_CHANGE * size) / change) : 1
  }

  private precondition(passes: readonly Pass[], fields: Fields, scalars: Scalars, into: Vector): void {
    const { multigrids, workspace } = this.solvers
    const out: Field = workspace('out', 0)
    for (const [block, pass] of passes.entries()) {
      pass.run({ ...fields, out }, scalars)
      multigrids[block % multigrids.length].apply(out, into[block])
    }
  }

  private setEdges(edges: Edges, { times, unknowns }: NewtonTask, changes?: Vector): void {
    const count = this.solvers.multigrids.length
    for (const [level, time] of times.entries()) {
      const span = [level * count, (level + 1) * count]
      edges.apply(time, unknowns.slice(...span), changes?.slice(...span))
    }
  }
}

/** From the squared lengths of the unknowns and then of their corrections: the weights that make each about 1. */
function weightsOf(squares: readonly number[]): number[] {
  const sizes = squares.slice(0, squares.length / 2).map((square, k) => square + squares[squares.length / 2 + k])
  const least = SMALLEST_SHARE ** 2 * Math.max(...sizes)
  return sizes.map((size) => (least === 0 ? 1 : 1 / Math.max(size, least, 1e-300)))
}
