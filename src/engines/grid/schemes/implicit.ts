/** Schemes that solve for each new level: every operator in time is linear in its operand there. */
import type { Field } from '../../../backends/backend.js'
import { LefflerError } from '../../../error.js'
import { add, mul, ONE, sub, sym, TWO } from '../../../expr/arithmetic.js'
import type { Node } from '../../../expr/node.js'
import { substitute } from '../../../expr/substitute.js'
import { shortNumber } from '../../../wording.js'
import { timeAt } from '../../march/time-grid.js'
import { Edges } from '../edges.js'
import { TIME, type TimeTerm } from '../form.js'
import type { Grid } from '../grid.js'
import { Multigrid } from '../implicit/multigrid.js'
import { GridNewton, type Solvers } from '../implicit/newton.js'
import { exponentialsIn } from '../memory/block-memory.js'
import { TermMemory, type TermRule } from '../memory/term.js'
import type { Fields, Pass, Scalars } from '../pass.js'
import { mapReads, named, read, unknownField, unknownOf } from '../reads.js'
import type { Stepper } from '../run.js'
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

export class ImplicitStepper implements Stepper {
  private readonly grid: Grid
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
    const open = equations.map(({ residual }, k) => between(mesh.discretise(residual), shares?.[k] ?? ONE))
    const residuals = open.map((residual, k) =>
      substitute(
        residual,
        terms[k].map(({ symbol, value }) => [symbol, value]),
      ),
    )
    const workspace = new Map<string, Field>()
    this.grid = grid
    this.terms = terms.flat()
    this.solvers = {
      grid,
      edges: new Edges(grid),
      changeEdges: new Edges(grid, 'changes'),
      multigrids: residuals.map((residual, k) => new Multigrid(grid, residual, k)),
      workspace(vector, block) {
        const field = workspace.get(`${vector}${block}`) ?? grid.field()
        workspace.set(`${vector}${block}`, field)
        return field
      },
    }
    this.newton = new GridNewton(this.solvers, residuals)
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

  /** The new level overwrites the one before the last. Its guess is on the line through the two, or else the last. */
  private async solveLevel(n: number): Promise<readonly Field[]> {
    const { current, before: unknowns, grid } = this
    const bound = this.bindings(n, unknowns, ({ memory, weights }) => [memory.open(n - 1), weights.at(n - 1, n - 1)])
    const task = { ...bound, unknowns, times: [timeAt(grid.times, n)], prepare: () => this.prepare(bound) }
    this.extrapolate.run(bound.fields)
    if (await this.newton.solve(task)) return unknowns
    for (const [k, field] of unknowns.entries())
      grid.backend.combine({ targets: [field], sources: [current[k]], matrix: Float64Array.of(1) })
    if (await this.newton.solve(task)) return unknowns
    throw this.failure(n)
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
    if (!(await newton.solve(task))) throw this.failure(count, ', or fewer corrections')
  }

  private bindings(
    n: number,
    unknowns: readonly Field[],
    pastOf: (term: TermMemory) => [Field, number],
  ): { fields: Fields; scalars: Scalars } {
    const { times } = this.grid
    const parts = this.terms.map((term) => term.bindings(...pastOf(term)))
    return {
      fields: Object.assign(
        named(unknownField, unknowns),
        named(oldField, this.current),
        ...parts.map(({ fields }) => fields),
      ),
      scalars: Object.assign(
        { [TIME]: timeAt(times, n), [OLD_TIME]: timeAt(times, n - 1) },
        ...parts.map(({ scalars }) => scalars),
      ),
    }
  }

  private async prepare({ fields, scalars }: { fields: Fields; scalars: Scalars }): Promise<void> {
    for (const multigrid of this.solvers.multigrids) await multigrid.prepare(fields, scalars)
  }

  private failure(n: number, more = ''): LefflerError {
    const { mesh, times } = this.grid
    return new LefflerError(
      'diverged',
      `Newton's method fails at ${mesh.form.time.name} = ${shortNumber(timeAt(times, n))}, where the solution may blow up or the equation may have no value at some node; try more steps${more}`,
    )
  }
}

const oldField = (k: number): string => `old${k}`
const OLD_TIME = 'old time#'

function between(formula: Node, share: Node): Node {
  const mixed = (next: Node, old: Node): Node => add(mul(share, next), mul(sub(ONE, share), old))
  const inUnknowns = mapReads(formula, ({ field, offset }) => {
    const unknown = unknownOf(field)
    return unknown === undefined ? undefined : mixed(read(field, offset), read(oldField(unknown), offset))
  })
  return substitute(inUnknowns, [[TIME, mixed(sym(TIME), sym(OLD_TIME))]])
}
