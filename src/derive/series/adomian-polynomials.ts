import { LefflerError } from '../../error.js'
import { expandDerivatives } from '../../expr/calculus/differentiate.js'
import type { Node } from '../../expr/node.js'
import { differentiated } from '../../expr/reading/grammar/derivatives.js'
import { readSyntax } from '../../expr/reading/read.js'
import { BUILT_IN_CONSTANTS, resolve } from '../../expr/reading/resolve.js'
import { OPEN_SCOPE } from '../../expr/reading/scope.js'
import { allParts, mapParts, nameSyntax, type Syntax } from '../../expr/syntax.js'
import { ONE, sym } from '../../expr/tree/arithmetic.js'
import { unknown } from '../../expr/tree/operators.js'
import { listOf } from '../../wording.js'
import { Algebra } from '../power-series/algebra.js'
import { ExactRing } from '../power-series/exact-ring.js'
import { Expansion } from '../power-series/expansion.js'
import { feasibly, upTo } from '../power-series/feasible.js'
import { Lattice, ORIGIN } from '../power-series/lattice.js'
import { sampleWithin } from './sample.js'

/** Where the unknowns are not named, they are those of the first of these groups that occurs. */
const USUAL_UNKNOWNS = [['u', 'v', 'w'], ['y'], ['x']]

/**
 * A_0 ... A_terms, where A_n is the coefficient of z^n in N(u_0 + u_1 z + ...). For an unspecified f the chain rule
 * gives the same sums as Duan's recurrence (2011), in the same O(terms^3) products.
 */
export function adomianPolynomialsOf(text: string, terms: number, named?: readonly string[]): Node[] {
  const syntax = withSubscriptsRead(readSyntax(text), named ?? USUAL_UNKNOWNS.flat())
  const unknowns = named ?? unknownsIn(syntax)
  const variables = variablesIn(syntax, unknowns)
  const nonlinearity = expandDerivatives(resolve(syntax, { ...OPEN_SCOPE, variables, unknowns: new Set(unknowns) }))
  const ring = new ExactRing()
  const algebra = new Algebra(ring, new Lattice([ONE], sampleWithin([])))
  const expansion = new Expansion(algebra, [], (node, itself) => {
    if (node.kind !== 'unknown') return undefined
    if (!unknowns.includes(node.name)) return itself.call(node)
    const component = (name: string): Node => (variables.length === 0 ? sym(name) : unknown(name, variables, node))
    return algebra.series(ORIGIN, Number.POSITIVE_INFINITY, (n) => ring.evaluate(component(`${node.name}_${n}`)))
  })
  const series = expansion.of(nonlinearity)
  return feasibly(upTo(terms, (n) => series.at(n))).map((polynomial) => ring.toExpandedNode(polynomial))
}

/** Burgers' term is typed u u_x, and a lone expression knows no unknown whose derivative that could be. */
function withSubscriptsRead(syntax: Syntax, candidates: readonly string[]): Syntax {
  const [, name, variables] = (syntax.kind === 'name' && /^(\w+)_([txyz]+)$/.exec(syntax.name)) || []
  if (candidates.includes(name)) return differentiated(nameSyntax(name), [...variables], syntax.span)
  return mapParts(syntax, (part) => withSubscriptsRead(part, candidates))
}

function unknownsIn(syntax: Syntax): string[] {
  const parts = allParts(syntax)
  const names = new Set(
    parts.flatMap((part) => (part.kind === 'name' && !BUILT_IN_CONSTANTS.has(part.name) ? [part.name] : [])),
  )
  const occurs = (name: string): boolean =>
    names.has(name) || parts.some((part) => part.kind === 'call' && part.name === name)
  const found = USUAL_UNKNOWNS.map((group) => group.filter(occurs)).find((group) => group.length > 0)
  if (found || names.size === 1) return found ?? [...names]
  const cause =
    names.size === 0 ? 'the nonlinearity holds no unknown' : `any of ${listOf([...names], 'or')} may be the unknown`
  throw new LefflerError('problem', `${cause}; write it in u, or name the unknowns`)
}

/** Those that a derivative or an argument of an unknown names. A prime alone means t. */
function variablesIn(syntax: Syntax, unknowns: readonly string[]): string[] {
  const parts = allParts(syntax)
  const named = parts.flatMap((part) => {
    if (part.kind !== 'call') return []
    return unknowns.includes(part.name) ? part.args : part.name === 'diff' ? part.args.slice(1, 2) : []
  })
  const names = named.flatMap((part) => (part.kind === 'name' && !unknowns.includes(part.name) ? [part.name] : []))
  const isPrimed = parts.some(
    (part) => part.kind === 'prime' && part.operand.kind === 'name' && unknowns.includes(part.operand.name),
  )
  return names.length === 0 && isPrimed ? ['t'] : [...new Set(names)]
}
