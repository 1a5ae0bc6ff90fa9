/** Equations at nodes, as functions of the values that their terms take there. */

import { compile } from '../../../compile/compile.js'
import { LefflerError, outside, placed, type Span } from '../../../error.js'
import { differentiate } from '../../../expr/calculus/differentiate.js'
import type { Node, UnknownNode } from '../../../expr/node.js'
import { toText } from '../../../expr/printing/text.js'
import { simplify } from '../../../expr/simplify/simplify.js'
import { sym } from '../../../expr/tree/arithmetic.js'
import { signedOrder } from '../../../expr/tree/operators.js'
import { findAll } from '../../../expr/tree/search.js'
import { substituteUnknowns } from '../../../expr/tree/substitute.js'
import { evaluate } from '../../../expr/values/evaluate.js'
import { separateTerms } from '../../../problem/forms/terms.js'
import { shortNumber } from '../../../wording.js'
import { pointsOf } from '../sampling/points.js'
import { samplerOf } from '../sampling/sampler.js'
import { createSpace } from '../space.js'
import type { Site } from './sobolev-kernel.js'

/** residual = 0 at each of some points, whose coordinates follow the variables. */
export interface NodalEquation {
  readonly residual: Node
  readonly nodes: readonly (readonly number[])[]
  readonly span?: Span
}

/** A row is an equation at a node, and an entry is one of its terms. Row i has those from starts[i] to starts[i + 1]. */
export interface Functionals {
  readonly starts: readonly number[]
  /** By entry. */
  readonly terms: readonly Node[]
  /** Along each variable: the different sites, and the number of each entry's. */
  readonly axes: readonly { readonly sites: readonly Site[]; readonly numbers: Int32Array }[]
  /** The entries' values for a known function. */
  valuesOn(formula: Node): Float64Array
  /** At these values of the entries: each row's residual, and its derivative by each entry. */
  linearise(values: Float64Array): { residuals: Float64Array; slopes: Float64Array }
}

export function functionalsOf(equations: readonly NodalEquation[], variables: readonly string[]): Functionals {
  const blocks = equations.map((equation) => {
    const { terms, slots, formulas } = separateTerms([equation.residual])
    const slopes = slots.map(({ name }) => differentiate(formulas[0], name))
    const kernel = placed(equation.span, () => compile([...variables.map(sym), ...slots], [formulas[0], ...slopes]))
    return { ...equation, terms, kernel }
  })
  const rows = blocks.flatMap((block) => block.nodes.map((node) => ({ ...block, node })))
  const starts = [0]
  for (const [i, { terms }] of rows.entries()) starts.push(starts[i] + terms.length)
  const entries = rows.flatMap(({ terms, node }) => terms.map((term) => ({ term, node })))
  const place = (node: readonly number[]): [string, number][] => variables.map((name, k) => [name, node[k]])
  return {
    starts,
    terms: entries.map(({ term }) => term),
    axes: variables.map((variable, k) =>
      numbered(
        entries.map(({ term, node }) => ({
          ...operatorAlong(term, variable),
          x: evaluate(unknownIn(term).args[k], place(node)),
        })),
      ),
    ),
    valuesOn: (formula) =>
      Float64Array.from(
        blocks.flatMap(({ terms, nodes }) => {
          const columns = terms.map((term) => knownValues(term, formula, variables, nodes))
          return nodes.flatMap((_, i) => columns.map((column) => column[i]))
        }),
      ),
    linearise(values) {
      const [residuals, slopes] = [new Float64Array(rows.length), new Float64Array(entries.length)]
      for (const [i, { kernel, node, terms, span }] of rows.entries()) {
        const output = new Float64Array(1 + terms.length)
        kernel(Float64Array.of(...node, ...values.subarray(starts[i], starts[i + 1])), output)
        if (!output.every(Number.isFinite)) throw notFinite(place(node), span)
        residuals[i] = output[0]
        slopes.set(output.subarray(1), starts[i])
      }
      return { residuals, slopes }
    },
  }
}

/** What a term does to the unknown along one variable. A term that is no left operator on it is `unsupported`. */
export function operatorAlong(term: Node, variable: string): Omit<Site, 'x'> {
  if (term.kind === 'unknown') {
    const order = term.orders[term.variables.indexOf(variable)]
    return { order, lowest: order }
  }
  if (term.kind === 'derivative' || term.kind === 'fractional') {
    const inner = operatorAlong(term.operand, variable)
    if (term.variable !== variable) return inner
    if (term.kind === 'derivative') return { ...inner, order: inner.order + term.order }
    const order = evaluate(signedOrder(term))
    const lowest = inner.lowest + (term.name === 'caputo' ? Math.ceil(order) : 0)
    if (inner.order === inner.lowest && ['caputo', 'rl', 'fracint'].includes(term.name))
      return { order: inner.order + order, lowest }
  }
  throw outside(`it has an operator on ${toText(term)}, which is more than the unknown`)
}

const unknownIn = (term: Node): UnknownNode => findAll(term, 'unknown')[0]

function knownValues(
  term: Node,
  formula: Node,
  variables: readonly string[],
  nodes: NodalEquation['nodes'],
): Float64Array {
  const known = substituteUnknowns(term, new Map([[unknownIn(term).name, formula]]))
  const valuesOf = (node: Node): Float64Array =>
    samplerOf(node, createSpace({ unknowns: [] }))(pointsOf(variables, nodes)).values
  const values = valuesOf(known)
  // Quadrature fails on a derivative too singular to integrate, as that of a root is. The power rule may not.
  return values.every(Number.isFinite) ? values : valuesOf(simplify(known))
}

function numbered(all: readonly Site[]): Functionals['axes'][number] {
  const sites: Site[] = []
  const known = new Map<string, number>()
  const numbers = Int32Array.from(all, (site) => {
    const key = `${site.x} ${site.order} ${site.lowest}`
    const number = known.get(key) ?? sites.push(site) - 1
    known.set(key, number)
    return number
  })
  return { sites, numbers }
}

function notFinite(place: readonly [string, number][], span?: Span): LefflerError {
  const where = place.map(([name, x]) => `${name} = ${shortNumber(x)}`).join(', ')
  const cure = 'check its data there, or give a guess if it is nonlinear'
  return new LefflerError('problem', `this has no finite value at the node ${where}; ${cure}`, span)
}
