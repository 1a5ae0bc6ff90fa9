/** Schemes that solve for each new level: every operator in time is linear in its operand there. */
import type { Field } from '../../../backends/backend.js'
import { LefflerError } from '../../../error.js'
import type { Node } from '../../../expr/node.js'
import { mul, ONE, sub, TWO } from '../../../expr/tree/arithmetic.js'
import { substitute } from '../../../expr/tree/substitute.js'
import { shortNumber } from '../../../wording.js'
import { timeAt } from '../../march/time-grid.js'
import { Edges } from '../edges.js'
import { TIME, type TimeTerm } from '../form/form.js'
import type { Grid } from '../grid.js'
import { frozenField, withFrozenCoefficients } from '../implicit/frozen.js'
import { growthLoad } from '../implicit/growth.js'
import { Multigrid } from '../implicit/multigrid.js'
import { GridNewton, type NewtonTask, type Outcome, type Solvers } from '../implicit/newton.js'
import { exponentialsIn } from '../memory/block-memory.js'
import { TermMemory, type TermRule } from '../memory/term.js'
import type { Bound, Pass } from '../passes/pass.js'
import { named, read, unknownField } from '../passes/reads.js'
import { between, OLD_TIME, oldField } from '../passes/time-levels.js'
import { NEEDS_VALUES, type Stepper } from '../run.js'
import { coupledResiduals, coupledScalars } from './coupled-start.js'

export interface ImplicitRules {
  ruleOf(term: TimeTerm): TermRule
  /** The first levels, which starting weights couple. */
  readonly coupled?: number
  /** For each equation, how far from the old level to the new all but its operators are taken. By default, 1. */
  readonly shares?: readonly Node[]
}

/** About how many explicit steps an implicit one costs. */
export const IMPLICIT_COST = 40

const STEPS_BETWEEN_CHECKS = 8

const FAILURES: Readonly<Record<Exclude<Outcome, 'solved'>, string>> = {
  undefined: `the equations or their slopes have no value; ${NEEDS_VALUES}`,
  stalled: 'the iteration for the implicit step stalls; take more steps, or lower n',
  diverged: "Newton's method finds no next level; the solution may blow up there, or it needs more steps",
}

export class ImplicitStepper implements Stepper {
  readonly warnings: string[] = []
  private readonly grid: Grid
  private readonly growths: readonly Pass[]
  private readonly terms: readonly TermMemory[]
  private readonly solvers: Solvers
  private readonly newton: GridNewton
  private readonly start?: { readonly newton: GridNewton; readonly levels: readonly Field[][] }
  private readonly extrapolate: Pass
  private current: readonly Field[]
  private before: readonly Field[]

  constructor(grid: Grid, { ruleOf, coupled = 0, shares }: ImplicitRules) {
    const { mesh } = grid
    const { equations } = mesh.form
    const terms = equations.map(({ terms }, k) => terms.map((term) => new TermMemory(grid, term, ruleOf(term), k)))
    const open = equations.map(({ residual }) => mesh.discretise(residual))
    const closed = (formula: Node, k: number): Node =>
      substitute(
        between(formula, shares?.[k] ?? ONE),
        terms[k].map(({ symbol, value }) => [symbol, value]),
      )
    const frozen = equations.map(({ residual }, k) => closed(withFrozenCoefficients(mesh, residual), k))
    const workspace = new Map<string, Field>()
    this.grid = grid
    this.terms = terms.flat()
    this.solvers = {
      grid,
      edges: new Edges(grid),
      changeEdges: new Edges(grid, 'changes'),
      multigrids: frozen.map((residual, k) => new Multigrid(grid, residual, k)),
      workspace(vector, block) {
        const field = workspace.get(`${vector}${block}`) ?? grid.field()
        workspace.set(`${vector}${block}`, field)
        return field
      },
    }
    this.growths = terms.flatMap((own, k) => {
      const load = growthLoad(mesh, k, own)
      return load ? [grid.pass(mesh.boxOf(k), { maxima: [load] })] : []
    })
    this.newton = new GridNewton(this.solvers, open.map(closed))
    this.current = grid.initialFields()
    this.before = grid.initialFields()
    if (coupled > 0)
      this.start = {
        newton: new GridNewton(this.solvers, coupledResiduals(open, terms, coupled)),
        levels: Array.from({ length: coupled }, () => grid.initialFields()),
      }
    const guesses = equations.map((_, k) => sub(mul(TWO, read(oldField(k))), read(unknownField(k))))
    this.extrapolate = grid.pass(mesh.nodes, { set: named(unknownField, guesses) })
  }

  async advance(n: number): Promise<readonly Field[]> {
    const { start, current, grid } = this
    if (n === 0) {
      this.solvers.edges.apply(grid.times.from, current)
      for (const term of this.terms) term.begin(current, grid.times.from)
      return current
    }
    if (start && n === 1) await this.solveStart(start.newton, start.levels)
    const next = start?.levels[n - 1] ?? (await this.solveLevel(n))
    for (const term of this.terms) term.record(n, next, timeAt(grid.times, n))
    ;[this.before, this.current] = [current, next]
    return next
  }

  stats(): Record<string, number> {
    const newtons = this.start ? [this.start.newton, this.newton] : [this.newton]
    return {
      exponentials: exponentialsIn(this.terms.map(({ memory }) => memory)),
      newtonIterations: newtons.reduce((total, { iterations }) => total + iterations, 0),
      linearIterations: newtons.reduce((total, { linear }) => total + linear.iterations, 0),
    }
  }

  /** The new level overwrites the one before the last. Its guess is on the line through the two. */
  private async solveLevel(n: number): Promise<readonly Field[]> {
    const { before: unknowns, grid } = this
    const bound = this.bindings(n, unknowns, ({ memory, weights }) => [memory.open(n - 1), weights.at(n - 1, n - 1)])
    const task = { ...bound, unknowns, times: [timeAt(grid.times, n)], prepare: () => this.prepare(bound) }
    this.extrapolate.run(bound.fields)
    await this.solve(this.newton, task, bound, n)
    return unknowns
  }

  /** The multigrids are those of a plain step at the last of the levels. */
  private async solveStart(newton: GridNewton, levels: readonly Field[][]): Promise<void> {
    const count = levels.length
    const times = levels.map((_, level) => timeAt(this.grid.times, level + 1))
    const bound = this.bindings(count, levels[count - 1], ({ memory, weights }) => [
      memory.slot(0),
      weights.at(count, count),
    ])
    const scalars = coupledScalars(this.terms, times)
    const task = { fields: bound.fields, scalars, unknowns: levels.flat(), times, prepare: () => this.prepare(bound) }
    await this.solve(newton, task, bound, count)
  }

  /** The second try starts from the last level. It may stray far, so a root that it finds must be a plausible one. */
  private async solve(newton: GridNewton, task: NewtonTask, bound: Required<Bound>, n: number): Promise<void> {
    const { current, grid } = this
    if ((await newton.solve(task, 'damped')) === 'solved') {
      const isDue = this.warnings.length === 0 && (n % STEPS_BETWEEN_CHECKS === 1 || n === grid.times.steps)
      if (isDue && (await this.outgrows(bound)))
        this.warnings.push(
          `At ${this.placeOf(n)} a reaction grows faster than a step can follow, so the values may be far off, or the solution may have blown up; take more steps.`,
        )
      return
    }
    for (const [block, field] of task.unknowns.entries())
      grid.backend.combine({ targets: [field], sources: [current[block % current.length]], matrix: [1] })
    const found = await newton.solve(task, 'free')
    const outcome = found === 'solved' && (await this.outgrows(bound)) ? 'diverged' : found
    const orElse = task.times.length > 1 && outcome !== 'undefined' ? ', or try corrections 0' : ''
    if (outcome !== 'solved') throw new LefflerError('diverged', `at ${this.placeOf(n)} ${FAILURES[outcome]}${orElse}`)
  }

  private async outgrows({ fields, scalars }: Required<Bound>): Promise<boolean> {
    for (const pass of this.growths) if ((await pass.reduce(fields, scalars))[0] > 1) return true
    return false
  }

  private bindings(
    n: number,
    unknowns: readonly Field[],
    pastOf: (term: TermMemory) => [Field, number],
  ): Required<Bound> {
    const { times } = this.grid
    const parts = this.terms.map((term) => term.bindings(...pastOf(term)))
    return {
      fields: Object.assign(
        named(unknownField, unknowns),
        named(frozenField, unknowns),
        named(oldField, this.current),
        ...parts.map(({ fields }) => fields),
      ),
      scalars: Object.assign(
        { [TIME]: timeAt(times, n), [OLD_TIME]: timeAt(times, n - 1) },
        ...parts.map(({ scalars }) => scalars),
      ),
    }
  }

  private async prepare({ fields, scalars }: Required<Bound>): Promise<void> {
    for (const multigrid of this.solvers.multigrids) await multigrid.prepare(fields, scalars)
  }

  private placeOf(n: number): string {
    return `${this.grid.mesh.form.time.name} = ${shortNumber(timeAt(this.grid.times, n))}`
  }
}
