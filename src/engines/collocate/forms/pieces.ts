/** A problem in one variable, cut at its interfaces. */
import { outside } from '../../../error.js'
import { differentiate, expandDerivatives } from '../../../expr/calculus/differentiate.js'
import type { Node } from '../../../expr/node.js'
import { toText } from '../../../expr/printing/text.js'
import { num, sym } from '../../../expr/tree/arithmetic.js'
import { comparison, piecewise } from '../../../expr/tree/call.js'
import { unknown } from '../../../expr/tree/operators.js'
import { replace } from '../../../expr/tree/rebuild.js'
import { dependsOn, findAll, freeSymbols, holdsUnknown } from '../../../expr/tree/search.js'
import { equal } from '../../../expr/tree/structure.js'
import { evaluate } from '../../../expr/values/evaluate.js'
import { isolate } from '../../../problem/forms/linear.js'
import { termsIn } from '../../../problem/forms/terms.js'
import type { Problem } from '../../../problem/problem.js'
import { interfacesOf } from '../../../problem/traits/condition-count.js'
import { kinksOf } from '../sampling/integrand.js'

/** On [from, to], the Caputo derivative of an `order` in (1, 2] from `terminal` equals `rate`. */
export interface Piece {
  readonly from: Node
  readonly to: Node
  readonly order: Node
  readonly terminal: Node
  /** In the variable, the unknown and its slope. */
  readonly rate: Node
  /** True if no condition is given at `from`, which is then only a break in the equation. */
  readonly isJoined: boolean
}

/**
 * The equation on each piece between the one-sided conditions, the breaks of `piecewise` and the terminals. A memory
 * must run over pieces of the same derivative. A problem that has no such form is `unsupported`.
 */
export function piecesOf(problem: Problem): Piece[] {
  const [variable] = problem.variables
  const { name, from, to = from } = variable
  const { residual } = problem.equations[0]
  const interfaces = interfacesOf(problem.conditions, variable)
  const terminals = findAll(residual, 'fractional').map((operator) => operator.from)
  const inner = [...interfaces, ...kinksOf(residual, name), ...terminals]
    .filter((cut) => freeSymbols(cut).size === 0 && evaluate(from) < evaluate(cut) && evaluate(cut) < evaluate(to))
    .sort((a, b) => evaluate(a) - evaluate(b))
  const cuts = [from, ...inner.filter((cut, k) => k === 0 || evaluate(cut) > evaluate(inner[k - 1])), to]
  const pieces = cuts.slice(1).map((end, k) => {
    const own = expandDerivatives(branchAt(residual, name, (evaluate(cuts[k]) + evaluate(end)) / 2))
    const isJoined = k > 0 && !interfaces.includes(cuts[k])
    if (isJoined && isDifferentiatedAcross(residual, name, cuts[k]))
      throw outside(`it differentiates across ${toText(cuts[k])}, and has no one-sided conditions there`)
    return { from: cuts[k], to: end, isJoined, ...solvedForDerivative(own, problem, cuts[k]) }
  })
  for (const [k, { from: start, order, terminal }] of pieces.entries()) {
    const isContinued = k > 0 && equal(pieces[k - 1].order, order) && equal(pieces[k - 1].terminal, terminal)
    if (!isContinued && evaluate(terminal) !== evaluate(start))
      throw outside(`the derivative past ${toText(start)} neither starts there nor continues the one before it`)
  }
  return pieces
}

/** The function that is `formulaOf` each piece. A cut belongs to the piece after it. */
export function byPiece(pieces: readonly Piece[], variable: string, formulaOf: (piece: Piece) => Node): Node {
  const branches = pieces.map((piece) => ({
    when: comparison([sym(variable), piece.to], ['<']),
    value: formulaOf(piece),
  }))
  return piecewise(branches.slice(0, -1), branches[branches.length - 1].value)
}

/** Then it is a flux that is continuous, and not the slope. */
function isDifferentiatedAcross(residual: Node, variable: string, cut: Node): boolean {
  return findAll(residual, 'derivative').some(({ operand }) =>
    kinksOf(operand, variable).some((kink) => equal(kink, cut)),
  )
}

/** Decides each comparison of known linear functions as at x. */
function branchAt(root: Node, variable: string, x: number): Node {
  const isLine = (node: Node): boolean =>
    !holdsUnknown(node) &&
    [...freeSymbols(node)].every((name) => name === variable) &&
    !dependsOn(differentiate(node, variable), variable) &&
    kinksOf(node, variable).length === 0
  return replace(root, (node) =>
    node.kind === 'compare' && node.operands.every(isLine) ? num(evaluate(node, [[variable, x]])) : undefined,
  )
}

function solvedForDerivative(
  residual: Node,
  problem: Problem,
  start: Node,
): Pick<Piece, 'order' | 'terminal' | 'rate'> {
  const [u, slope, second] = [0, 1, 2].map((count) =>
    unknown(problem.unknowns[0], [problem.variables[0].name], { orders: [count] }),
  )
  const [leading, other] = termsIn(residual).filter((term) => !equal(term, u) && !equal(term, slope))
  const isCaputo = leading?.kind === 'fractional' && leading.name === 'caputo' && equal(leading.operand, u)
  const fits = isCaputo ? evaluate(leading.order) > 1 && evaluate(leading.order) < 2 : leading && equal(leading, second)
  if (!fits || other)
    throw outside('it is not one Caputo derivative of order in (1, 2] with terms in the unknown and its slope')
  const rate = isolate(residual, leading)
  if (!rate) throw outside(`it is not linear in ${toText(leading)}`)
  return isCaputo ? { order: leading.order, terminal: leading.from, rate } : { order: num(2), terminal: start, rate }
}
