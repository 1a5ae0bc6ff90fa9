import { compileFunction } from '../../../compile/compile.js'
import { gather } from '../../../expr/calculus/switches.js'
import type { Node } from '../../../expr/node.js'
import { isInfinite, sumOf, termsOf } from '../../../expr/tree/arithmetic.js'
import { dependsOn, findAll, freeSymbols, holdsUnknown } from '../../../expr/tree/search.js'
import { evaluate } from '../../../expr/values/evaluate.js'
import { isPlain, peaksIn } from '../../adaptive/form/peaks.js'
import { rootsOf, roughParts, switchesIn } from '../../adaptive/form/switches.js'
import type { Form } from '../form/form.js'

/** What the problem tells about one axis before it is solved. */
export interface Traits {
  readonly name: string
  readonly axisCount: number
  readonly isSteady: boolean
  /** May be infinite. */
  readonly ends: readonly [number, number]
  /** The highest number of conditions that join two cells. */
  readonly order: number
  /** The names of the fractional operators along it. */
  readonly operators: readonly string[]
  /** Where the data switch or are singular, and where an operator starts. */
  readonly cuts: readonly number[]
  /** Where the data may have a narrow feature, such as the 3 in exp(-1e4 (x - 3)^2). */
  readonly landmarks: readonly number[]
  /** The initial data, and the right sides of the equations and of the conditions, as far as they vary along it. */
  readonly starts: readonly Node[]
  readonly sources: readonly Node[]
}

/** On an infinite axis, switches are looked for so far out. */
const REACH = 1000
const MOST_CUTS = 40

export function traitsOf({ problem, variables, components, clock }: Form, axis: number): Traits {
  const { name, from, to = from } = variables[axis]
  const ends = [evaluate(from), evaluate(to)] as const
  const low = Number.isFinite(ends[0]) ? ends[0] : Math.min(ends[1], 0) - REACH
  const high = Number.isFinite(ends[1]) ? ends[1] : Math.max(ends[0], 0) + REACH
  const relations = [...problem.equations, ...problem.conditions].map(({ residual }) => residual)
  const inside = (xs: readonly number[]): number[] =>
    xs
      .filter((x) => Math.min(x - low, high - x) > 1e-12 * (high - low))
      .sort((a, b) => a - b)
      .filter((x, k, all) => k === 0 || x - all[k - 1] > 1e-12 * (high - low))
      .slice(0, MOST_CUTS)
  const zerosOf = (parts: readonly Node[], landmarks: readonly number[]): number[] =>
    parts
      .filter((part) => freeSymbols(part).size === 1 && isPlain(part))
      .flatMap((part) => rootsOf(compileFunction(part, [name]), low, high, landmarks))
  const peaks = peaksIn(relations, name, low, high).map(({ place }) => place)
  const landmarks = inside([...zerosOf(switchesIn(relations, [name]), []), ...peaks])
  const operators = findAll(relations, 'fractional').filter((node) => node.variable === name && holdsUnknown(node))
  const terminals = operators.flatMap((node) =>
    [node.from, node.to].filter((end) => !isInfinite(end)).map((end) => evaluate(end)),
  )
  const switches = relations.flatMap((relation) => gather(relation, name, roughParts))
  const along = (nodes: readonly Node[]): Node[] => nodes.filter((node) => dependsOn(node, name) && isPlain(node))
  const known = (node: Node): Node => sumOf(termsOf(node).filter((term) => !holdsUnknown(term)))
  return {
    name,
    axisCount: variables.length,
    isSteady: !clock,
    ends,
    order: Math.max(...components.map(({ sides }) => sides[axis].joints.length)),
    operators: operators.map((node) => node.name),
    cuts: inside([...zerosOf(switches, landmarks), ...terminals]),
    landmarks,
    starts: along(components.flatMap(({ initial }) => initial ?? [])),
    sources: along(
      [...problem.equations, ...problem.conditions].flatMap(({ left, right }) => [known(left), known(right)]),
    ),
  }
}
