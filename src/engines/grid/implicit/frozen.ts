import type { Node } from '../../../expr/node.js'
import { unknown } from '../../../expr/tree/operators.js'
import { replace } from '../../../expr/tree/rebuild.js'
import { findAll } from '../../../expr/tree/search.js'
import type { Mesh } from '../mesh.js'
import { unknownField } from '../passes/reads.js'

/** A second name for the field of the unknown number k, by which no slope is taken. */
export const frozenField = (k: number): string => `frozen${k}`

/**
 * The formula of an expression, with the coefficient of each flux such as k(u) diff(u, x) read from frozen fields.
 * Its Jacobian is Picard's, which stays definite at a steep front, where Newton's does not.
 */
export function withFrozenCoefficients(mesh: Mesh, root: Node): Node {
  const { unknowns } = mesh.form.problem
  const isPlain = (node: Node): boolean => node.kind === 'unknown' && node.orders.every((order) => order === 0)
  const inFlux = (flux: Node): Node =>
    replace(flux, (node) =>
      node.kind === 'unknown' && isPlain(node) ? unknown(`#${node.name}`, node.variables) : undefined,
    )
  const isFlux = (node: Node): boolean => node.kind === 'product' && !findAll(node, 'unknown').every(isPlain)
  const marked = replace(root, (node) =>
    node.kind === 'derivative' ? replace(node, (part) => (isFlux(part) ? inFlux(part) : undefined)) : undefined,
  )
  return mesh.discretise(marked, (name) =>
    name.startsWith('#') ? frozenField(unknowns.indexOf(name.slice(1))) : unknownField(unknowns.indexOf(name)),
  )
}
