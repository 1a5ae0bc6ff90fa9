import { LefflerError } from '../../../error.js'
import type { Node } from '../../../expr/node.js'
import { evaluateLong } from '../../../expr/precise/evaluate.js'
import { toText } from '../../../expr/printing/text.js'
import { add, heldPower, isInfinite, num, sub, sym, TWO } from '../../../expr/tree/arithmetic.js'
import { unknown } from '../../../expr/tree/operators.js'
import { freeSymbols } from '../../../expr/tree/search.js'
import { substitute, substituteUnknowns } from '../../../expr/tree/substitute.js'
import * as long from '../../../number/long.js'
import type { Problem, Variable } from '../../../problem/problem.js'
import { ExactRing } from '../../power-series/exact-ring.js'
import { valueAt } from '../../power-series/lattice.js'
import { sumNode } from '../derived.js'
import { exactTerms } from '../formulas.js'
import { termsIn } from '../recipe.js'
import type { InitialForm } from './initial-form.js'
import { powerSeriesRecipe } from './power-series.js'

const TESTED = { terms: 0, orders: 4 }
/** The conditions are tested at two times so early that the last term kept is about 2^-this. */
const DEPTH = 200

/**
 * A series in time uses the initial data alone, so it is refused if it breaks a boundary condition. A partial sum
 * misses a condition that the series meets by less than its last term, and one that the series breaks by more.
 */
export function checkEdges(form: InitialForm): void {
  const { problem, time, sample } = form
  const edges = edgeConditions(problem, time)
  if (edges.length === 0) return
  const recipe = powerSeriesRecipe(form, TESTED)
  const highest = valueAt(termsIn(new ExactRing(), recipe).at(-1)?.[0][0].exponent.node ?? num(0), sample) || 1
  const sums = new Map(exactTerms(recipe).map((terms, i) => [problem.unknowns[i], sumNode(terms)]))
  const octaves = Math.ceil(DEPTH / highest)
  for (const { left, right } of edges) {
    const miss = substituteUnknowns(sub(left, right), sums)
    const others = [...freeSymbols(miss)].map((name) => [name, num(sample(name))] as const)
    const [early, earlier] = [octaves, octaves + 1].map((k) => {
      const instant = add(time.from, heldPower(TWO, num(-k)))
      return evaluateLong(substitute(miss, [...others, [time.name, instant]]), 3 * DEPTH + octaves).re
    })
    if (long.sign(earlier) !== 0 && early.size - earlier.size < 0.999 * highest)
      throw new LefflerError(
        'unsupported',
        `the series, which follows from the initial data alone, breaks the condition ${toText(left)} = ${toText(right)}`,
      )
  }
}

/** The conditions at finite edges, and those that a period implies. */
function edgeConditions({ conditions, variables, unknowns }: Problem, time: Variable): { left: Node; right: Node }[] {
  const names = variables.map(({ name }) => name)
  const periods = variables.flatMap(({ name, from, to, periodic }) => {
    const valueAtEnd = (of: string, end: Node, order: number): Node =>
      unknown(of, names, {
        args: names.map((other) => (other === name ? end : sym(other))),
        orders: names.map((other) => (other === name ? order : 0)),
      })
    return periodic && to
      ? unknowns.flatMap((of) =>
          [0, 1].map((order) => ({ left: valueAtEnd(of, from, order), right: valueAtEnd(of, to, order) })),
        )
      : []
  })
  return [
    ...conditions.filter(({ variable, points }) => variable !== time.name && !points.some(isInfinite)),
    ...periods,
  ]
}
