import { LefflerError } from '../../error.js'
import type { IntegralNode, Node, SummationNode } from '../node.js'
import { toText } from '../printing/text.js'
import { add, isInfinite, mul, num, sub, sumOf, ZERO } from '../tree/arithmetic.js'
import { integral, summation } from '../tree/operators.js'
import { mapChildren } from '../tree/rebuild.js'
import { findAll } from '../tree/search.js'
import { equal } from '../tree/structure.js'
import { substitute } from '../tree/substitute.js'
import { evaluate } from '../values/evaluate.js'
import { Probe } from './probe.js'
import { unfold } from './unfold.js'
import { distanceFromTerminal } from './value.js'

/** A closed expression with each operator written as ordinary integrals, which long numbers can compute. */
export function asIntegrals(root: Node): Node {
  const probe = new Probe(new Map())
  const result = visit(root, probe)
  if (!probe.isExact) throw onlyInDoubles(root)
  return result
}

function onlyInDoubles(node: Node): LefflerError {
  return new LefflerError('unsupported', `${toText(node)} has no value at long precision; evaluate it in doubles`)
}

function visit(node: Node, probe: Probe): Node {
  if ((['fractional', 'derivative', 'transform'] as const).every((kind) => findAll(node, kind).length === 0))
    return node
  if (node.kind === 'at')
    return substitute(visit(node.operand, probe.with(node.variable, node.point)), [[node.variable, node.point]])
  if (node.kind === 'integral' || node.kind === 'summation') return visitBinder(node, probe)
  if (node.kind !== 'fractional' && node.kind !== 'derivative' && node.kind !== 'transform')
    return mapChildren(node, (child) => visit(child, probe))
  if (node.kind === 'fractional' && !probe.ask((values) => distanceFromTerminal(node, values) > 0)) {
    if (probe.ask((values) => evaluate(node, values) === 0)) return ZERO
    throw new LefflerError('problem', `${toText(node)} is taken at or past its terminal; take it inside its range`)
  }
  const pieces = unfold(node, probe)
  if (!pieces) throw onlyInDoubles(node)
  return sumOf(pieces.map(({ operand, variable, from, to }) => visit(integral(operand, variable, from, to), probe)))
}

/** An operator inside must unfold in the same way all along the range. */
function visitBinder(node: IntegralNode | SummationNode, probe: Probe): Node {
  const { operand, variable, from, to } = node
  const place = (k: number): Node => {
    const step = node.kind === 'summation' ? num(k) : num(1 + 33 * k, 101)
    if (isInfinite(from)) return isInfinite(to) ? step : sub(to, step)
    return add(from, isInfinite(to) || node.kind === 'summation' ? step : mul(step, sub(to, from)))
  }
  const [first, ...others] = [0, 1, 2, 3].map((k) => visit(operand, probe.with(variable, place(k))))
  if (others.some((other) => !equal(other, first))) throw onlyInDoubles(node)
  return (node.kind === 'integral' ? integral : summation)(first, variable, visit(from, probe), visit(to, probe))
}
