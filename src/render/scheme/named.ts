/** Equations that hold some values by name, as a paper writes them. */
import { type JacobianEntry, jacobian } from '../../compile/jacobian.js'
import { differentiate } from '../../expr/calculus/differentiate.js'
import type { Node, SymbolNode } from '../../expr/node.js'
import { add, mul, sym } from '../../expr/tree/arithmetic.js'
import { dependsOn } from '../../expr/tree/search.js'
import { substitute } from '../../expr/tree/substitute.js'

/** A value may hold the names before it in its list. */
export interface Named {
  readonly name: SymbolNode
  readonly value: Node
}

/** The residuals, with every name that depends on the unknowns written out. */
export function writtenIn(
  unknowns: readonly SymbolNode[],
  residuals: readonly Node[],
  named: readonly Named[],
): Node[] {
  const moving = new Map<string, Node>()
  for (const { name, value } of named) {
    const written = substitute(value, moving)
    if (unknowns.some((unknown) => dependsOn(written, unknown.name))) moving.set(name.name, written)
  }
  return residuals.map((residual) => substitute(residual, moving))
}

/** The Jacobian by the chain rule, so that it keeps the names. */
export function totalSlopes(
  residuals: readonly Node[],
  unknowns: readonly SymbolNode[],
  named: readonly Named[],
): JacobianEntry[] {
  const differentials = unknowns.map(({ name }) => sym(`d#${name}`))
  const changes = new Map<string, Node>(unknowns.map(({ name }, k) => [name, differentials[k]]))
  const changeOf = (node: Node): Node =>
    add(
      ...[...changes].flatMap(([name, change]) =>
        dependsOn(node, name) ? mul(differentiate(node, name), change) : [],
      ),
    )
  for (const { name, value } of named) changes.set(name.name, changeOf(value))
  return jacobian(residuals.map(changeOf), differentials)
}
