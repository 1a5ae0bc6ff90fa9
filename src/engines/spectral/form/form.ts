import { placed } from '../../../error.js'
import type { Node } from '../../../expr/node.js'
import { sym, ZERO } from '../../../expr/tree/arithmetic.js'
import { distinct } from '../../../expr/tree/node-map.js'
import { unknown } from '../../../expr/tree/operators.js'
import { replace } from '../../../expr/tree/rebuild.js'
import { findAll, holdsUnknown } from '../../../expr/tree/search.js'
import { equal } from '../../../expr/tree/structure.js'
import { substitute } from '../../../expr/tree/substitute.js'
import { isolate } from '../../../problem/forms/linear.js'
import type { Problem, Variable } from '../../../problem/problem.js'
import { findBreaks } from '../../adaptive/form/breaks.js'
import { Clock } from '../../adaptive/form/clock.js'
import type { Field, Slope } from './graph.js'
import { Lowering } from './lowering.js'
import { pairedEquations, type Sides, sidesAlong } from './sides.js'

/** A problem in several variables as fields, for any grid. */
export interface Form {
  readonly problem: Problem
  /** The space variables. */
  readonly variables: readonly Variable[]
  /** Missing if the problem is steady. */
  readonly clock: Clock | undefined
  readonly breaks: readonly number[]
  readonly fields: readonly Field[]
  /** By the `id` of a field. */
  readonly slopes: readonly (readonly Slope[])[]
  readonly components: readonly Component[]
}

/** One unknown, with the equation that is paired with it. */
export interface Component {
  readonly name: string
  readonly value: Field
  /** True under a Riemann-Liouville condition, which adds an unbounded power of the time to the regular part. */
  readonly hasPole: boolean
  /** The part of the value that the steps must resolve, and its `Group.order`. */
  readonly regularPart: Field
  readonly order: number
  /** The order of the integral that leads to it from what the stepper solves for. */
  readonly depth: number
  /** Its formula at the start, if that is known and finite. */
  readonly initial: Node | undefined
  /** That as a field; or where Newton's method starts, if the unknown has no initial value. */
  readonly start: Field
  readonly residual: Field
  /** Along each axis. */
  readonly sides: readonly Sides[]
}

export function formOf(problem: Problem, guess: ReadonlyMap<string, Node>): Form {
  const time = problem.variables.find(({ name }) => name === problem.time)
  const variables = problem.variables.filter((variable) => variable !== time)
  const clock = time && clockOf(problem, time)
  const lowering = new Lowering(problem, clock)
  const { graph, timeline } = lowering
  for (const { residual, span } of problem.equations) placed(span, () => lowering.formula(residual))
  const residuals = pairedEquations(problem)
  const sides = variables.map((variable) => sidesAlong(lowering, residuals, variable))
  const components = problem.unknowns.map((name, k): Component => {
    const chain = timeline?.chains[k]
    const value = graph.fieldOf(lowering.values[k])
    const initial =
      clock && !chain?.pole ? (chain?.starts[0] ?? impliedStart(problem, residuals[k], name, clock)) : undefined
    const guessed = substitute(guess.get(name) ?? ZERO, clock ? [[clock.name, clock.from]] : [])
    return {
      name,
      value,
      hasPole: chain !== undefined && chain.regularPart !== value,
      regularPart: chain?.regularPart ?? value,
      order: Math.min(chain?.order ?? 0, timeline?.startingOrder ?? 0),
      depth: chain?.order ?? 0,
      initial,
      start: graph.fieldOf(initial ?? (chain?.pole ? ZERO : guessed)),
      residual: graph.fieldOf(lowering.formula(residuals[k])),
      sides: sides.map((along) => along[k]),
    }
  })
  const relations = [...problem.equations, ...problem.conditions].map(({ residual }) => residual)
  const breaks = clock && timeline ? findBreaks(relations, timeline.echoes, clock) : []
  return { problem, variables, clock, breaks, slopes: graph.slopes(), fields: graph.fields, components }
}

function clockOf({ equations }: Problem, time: Variable): Clock {
  const operators = findAll(
    equations.map(({ residual }) => residual),
    'fractional',
  )
  const [scale] = distinct(operators.flatMap(({ variable, scale: own }) => (variable === time.name ? [own] : [])))
  return new Clock(time, scale ?? sym(time.name))
}

/** The value at the start that an equation in integral form gives, as u = g + fracint(...) does. */
function impliedStart({ variables }: Problem, residual: Node, name: string, clock: Clock): Node | undefined {
  const isPast = (part: Node): boolean =>
    (part.kind === 'fractional' && part.name === 'fracint' && part.variable === clock.name) ||
    (part.kind === 'integral' && equal(part.from, clock.from) && equal(part.to, sym(clock.name)))
  const term = unknown(
    name,
    variables.map((variable) => variable.name),
  )
  const value = isolate(
    replace(residual, (part) => (isPast(part) ? ZERO : undefined)),
    term,
  )
  return value && !holdsUnknown(value) ? substitute(value, [[clock.name, clock.from]]) : undefined
}
