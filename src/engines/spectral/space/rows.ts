import type { FractionalNode, Node, Side } from '../../../expr/node.js'
import { add, div, isInfinite, mul, neg, num, PI, TWO } from '../../../expr/tree/arithmetic.js'
import { call } from '../../../expr/tree/call.js'
import { fractional, isRightSided } from '../../../expr/tree/operators.js'
import { replace } from '../../../expr/tree/rebuild.js'
import { evaluate } from '../../../expr/values/evaluate.js'
import { createMatrix, type Matrix, rowOf } from '../../../numeric/matrix.js'
import type { Basis } from '../../collocate/basis.js'
import type { Mesh } from '../../collocate/mesh.js'
import { compositeQuadrature, gaussQuadrature } from '../../collocate/quadrature.js'
import { samplerOf } from '../../collocate/sampling/sampler.js'
import { createSpace } from '../../collocate/space.js'
import { PROBE } from '../form/graph.js'
import { withoutRieszAtOne } from './riesz-at-one.js'

export interface Place {
  readonly x: number
  readonly side: Side
}

/** What an operator makes of each function of a basis, a row for each place. Where that is not finite, the row is 0. */
export function rowsOf(action: Node, name: string, basis: Basis, mesh: Mesh, places: readonly Place[]): Matrix {
  const rows = createMatrix(places.length, basis.size)
  if (places.length === 0) return rows
  const count = Math.min(Math.ceil(basis.size / 2) + 12, 64)
  const space = createSpace({
    unknowns: [{ name: PROBE, bases: [basis] }],
    quadratures: new Map([[name, compositeQuadrature(mesh, gaussQuadrature(count))]]),
  })
  const column = { values: Float64Array.from(places, ({ x }) => x), sides: Int8Array.from(places, ({ side }) => side) }
  const sampled = samplerOf(bounded(action, basis), space)({ count: places.length, columns: new Map([[name, column]]) })
  sampled.update(new Float64Array(basis.size))
  for (let i = 0; i < places.length; i++) {
    const row = rowOf(rows, i)
    sampled.addGradient(i, 1, row)
    if (!row.every(Number.isFinite)) row.fill(0)
  }
  return rows
}

/** The action on a basis that stops short of infinity. Beyond its ends a function stays constant, as for Caputo. */
function bounded(action: Node, { from, to }: Basis): Node {
  const oneSided = (node: FractionalNode): Node => {
    const isFar = isInfinite(isRightSided(node.name) ? node.to : node.from)
    const name = isFar && node.name.startsWith('rl') ? (isRightSided(node.name) ? 'caputo_right' : 'caputo') : node.name
    const [start, end] = [isInfinite(node.from) ? num(from) : node.from, isInfinite(node.to) ? num(to) : node.to]
    return fractional({ ...node, name, from: start, to: end })
  }
  const riesz = (node: FractionalNode): Node => {
    const sides = (['rl', 'rl_right'] as const).map((name) => oneSided({ ...node, name }))
    return div(neg(add(...sides)), mul(TWO, call('cos', div(mul(PI, node.order), TWO))))
  }
  const far = (node: Node): Node => (isInfinite(node) ? num(evaluate(node) > 0 ? to : from) : node)
  return replace(withoutRieszAtOne(action), (node) => {
    if (node.kind !== 'fractional') return isInfinite(node) ? far(node) : undefined
    return node.name === 'riesz' ? riesz(node) : oneSided(node)
  })
}
