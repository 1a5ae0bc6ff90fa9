import type { Rule } from '../../../rules/rule.js'
import { LefflerError } from '../../error.js'
import { checkLimit } from '../../limits.js'
import { type Assumptions, solved } from '../algebra/assumptions.js'
import type { Node } from '../node.js'
import { toText } from '../printing/text.js'
import { add, mul, ONE, sym, ZERO } from '../tree/arithmetic.js'
import { dependsOn } from '../tree/search.js'
import { children, equal } from '../tree/structure.js'
import { type Bindings, instantiate, Matcher, VARIABLE } from './match.js'
import { mapChildrenUnder, memoised } from './scopes.js'
import { conditionsHold, type Row, rowsOf } from './table.js'

/** Rules applied in one rewrite, and to the results of each other. */
const MOST_STEPS = 200_000
const MOST_NESTED_STEPS = 300

/** Thrown where a row fits, but what it is `provided` with is false. */
export class Divergence extends LefflerError {
  constructor(node: Node, cure = 'the operand must be integrable over the whole range') {
    super('diverged', `${toText(node)} diverges; ${cure}`)
  }
}

/** The result of `work`, or undefined if it meets a divergence. */
export function unlessDivergent<T>(work: () => T): T | undefined {
  try {
    return work()
  } catch (error) {
    if (error instanceof Divergence) return undefined
    throw error
  }
}

const callsByNode = new WeakMap<Node, ReadonlySet<string>>()

function callsIn(node: Node): ReadonlySet<string> {
  const known = callsByNode.get(node)
  if (known) return known
  const names = new Set(children(node).flatMap((child) => [...callsIn(child)]))
  if (node.kind === 'call') names.add(node.name)
  callsByNode.set(node, names)
  return names
}

const along = (variable?: string): Bindings => new Map(variable === undefined ? [] : [[VARIABLE, sym(variable)]])

function* results(
  node: Node,
  rows: readonly Row[],
  assumptions: Assumptions,
  start: Bindings,
  isWhole: boolean,
): Generator<Node> {
  const matcher = new Matcher(assumptions)
  const calls = callsIn(node)
  for (const row of rows) {
    if ((!isWhole && row.from.kind !== node.kind) || !row.calls.every((name) => calls.has(name))) continue
    for (const { bindings, rest } of matcher.matches(row.from, node, start, isWhole)) {
      if (!conditionsHold(row, bindings, assumptions)) continue
      const answers = row.provided.map((chain) => assumptions.presume(instantiate(chain, bindings)))
      if (answers.includes(false)) throw new Divergence(node)
      if (answers.includes(undefined)) continue
      yield (node.kind === 'sum' ? add : mul)(instantiate(row.to(), bindings), ...rest)
    }
  }
}

/** The right side of the first row whose left side is the whole of `node`. `variable` is what t stands for. */
export function lookUp(
  node: Node,
  rules: readonly Rule[],
  assumptions: Assumptions,
  variable?: string,
): Node | undefined {
  for (const result of results(node, rowsOf(rules), assumptions, along(variable), true)) return result
  return undefined
}

/**
 * Applies the rules to every part, children first, until none changes anything. Comparisons that the assumptions
 * decide are settled on the way. With a `variable`, only the parts that hold it are touched.
 */
export function rewrite(root: Node, rules: readonly Rule[], assumptions: Assumptions, variable?: string): Node {
  const [rows, start] = [rowsOf(rules), along(variable)]
  let [steps, nesting] = [0, 0]
  const visit = memoised((given, known) => {
    if (variable !== undefined && !dependsOn(given, variable)) return given
    const node = mapChildrenUnder(given, known, visit)
    if (node.kind === 'compare') return settle(node, known)
    for (const result of results(node, rows, known, start, false)) {
      if (equal(result, node)) continue
      checkLimit(++steps, MOST_STEPS, 'rewriting steps', 'simplify it in parts')
      checkLimit(++nesting, MOST_NESTED_STEPS, 'rewriting steps in one place', 'simplify it in parts')
      const finished = visit(result, known)
      nesting--
      return finished
    }
    return node
  })
  return visit(root, assumptions)
}

function settle(chain: Node, assumptions: Assumptions): Node {
  const answer = assumptions.decide(chain)
  return answer === undefined ? solved(chain) : answer ? ONE : ZERO
}
