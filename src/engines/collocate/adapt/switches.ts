/** Kinks and jumps whose place depends on the solution, as that of abs(u) does. */

import { compile } from '../../../compile/compile.js'
import type { Node } from '../../../expr/node.js'
import { sym, ZERO } from '../../../expr/tree/arithmetic.js'
import { isAtGeneralPoint } from '../../../expr/tree/operators.js'
import { findAll, freeSymbols, holdsUnknown } from '../../../expr/tree/search.js'
import { substitute } from '../../../expr/tree/substitute.js'
import { bracketedRoot } from '../../../numeric/solvers/roots.js'
import { termsIn } from '../../../problem/forms/terms.js'
import { chebyshevLobattoNodes } from '../nodes.js'
import { breaksOf, isJump } from '../sampling/integrand.js'
import { nodesOn } from '../setting.js'
import { type Cell, cutAt, widthOf } from './cells.js'
import { type Piecewise, valueAt } from './piecewise.js'
import type { Setup } from './setup.js'

/** A kink that is misplaced by d costs an error of d^2, and a jump one of d. */
interface Switch {
  readonly sides: readonly Node[]
  readonly power: 1 | 2
}

/** An edge this near to a switch, as a part of its cell, is moved there. */
const NEAR = 0.05

/** The same cells if each switch lies on an edge as nearly as `accuracy` asks, else with edges there. */
export function withSwitches(
  setup: Setup,
  cells: readonly Cell[],
  pieces: readonly Piecewise[],
  accuracy: number,
): readonly Cell[] {
  let result = cells
  for (const { sides, power } of movingSwitches(setup))
    for (const x of crossings(setup, sides, pieces, accuracy)) {
      const slack = Math.max((accuracy / 10) ** (1 / power) * setup.unit, 1e-11 * Math.abs(x))
      const k = result.findIndex(({ from, to }) => from + slack < x && x < to - slack)
      if (k >= 0) result = withEdge(setup, result, k, x)
    }
  return result
}

function withEdge({ cuts }: Setup, cells: readonly Cell[], k: number, x: number): Cell[] {
  const first = x - cells[k].from < cells[k].to - x ? k - 1 : k
  const [left, right] = [cells[first], cells[first + 1]]
  const isFree = left && right && !left.tip && !right.tip && !cuts.includes(left.to)
  if (!isFree || Math.abs(x - left.to) > NEAR * widthOf(cells[k])) return cells.toSpliced(k, 1, ...cutAt(cells[k], x))
  return cells.toSpliced(first, 2, { ...left, to: x }, { ...right, from: x })
}

/** Those that take unknowns at one point, which becomes the general one. */
function movingSwitches({ equations, variable }: Setup): Switch[] {
  const all = breaksOf(equations.map(({ residual }) => residual)).flatMap((node) =>
    sidesOf(node).map((sides): Switch => ({ sides, power: isJump(node) ? 1 : 2 })),
  )
  return all.flatMap(({ sides, power }) => {
    const [name, other] = new Set(sides.flatMap((side) => [...freeSymbols(side)]))
    if (!name || other || !sides.some(holdsUnknown)) return []
    const renamed = sides.map((side) => substitute(side, [[name, sym(variable)]]))
    return termsIn(renamed).every((term) => term.kind === 'unknown' && isAtGeneralPoint(term))
      ? [{ sides: renamed, power }]
      : []
  })
}

/** The pairs that a break compares. They are kept apart, since their sizes tell how near to zero a gap is only noise. */
function sidesOf(node: Node): Node[][] {
  if (node.kind === 'compare') return node.relations.map((_, k) => node.operands.slice(k, k + 2))
  return node.kind === 'call' ? [[node.args[0], node.args[1] ?? ZERO]] : []
}

/** Where the two sides change places by more than their error. */
function crossings(
  { variable, unknowns }: Setup,
  sides: readonly Node[],
  pieces: readonly Piecewise[],
  accuracy: number,
): number[] {
  const terms = findAll(sides, 'unknown')
  const owners = terms.map((term) => pieces[unknowns.findIndex(({ name }) => name === term.name)])
  const kernel = compile([...terms, sym(variable)], sides)
  const [input, output] = [new Float64Array(terms.length + 1), new Float64Array(2)]
  let size = 0
  const gapAt = (x: number): number => {
    for (const [k, { orders }] of terms.entries()) input[k] = valueAt(owners[k], x, orders[0])
    input[terms.length] = x
    kernel(input, output)
    size = Math.max(size, Math.abs(output[0]) + Math.abs(output[1]) || 0)
    return output[0] - output[1]
  }
  const { mesh, series } = pieces[0]
  const places = series.flatMap(({ length }, k) =>
    nodesOn({ from: mesh[k], to: mesh[k + 1] }, chebyshevLobattoNodes(length + 2)),
  )
  const clear = places.map((x) => ({ x, gap: gapAt(x) })).filter(({ gap }) => Math.abs(gap) > accuracy * size)
  return clear.flatMap(({ x, gap }, k) =>
    k > 0 && gap * clear[k - 1].gap < 0 ? [bracketedRoot(gapAt, clear[k - 1].x, x)] : [],
  )
}
