import type { Rule } from '../../../rules/rule.js'
import type { Assumptions } from '../algebra/assumptions.js'
import type { Node } from '../node.js'
import { readExpression } from '../reading/read.js'
import { isZero, wholeValue } from '../tree/arithmetic.js'
import { findAll } from '../tree/search.js'
import { type Bindings, fill } from './match.js'

const PREDICATES = {
  whole: (node: Node): boolean => wholeValue(node) !== undefined,
  number: (node: Node): boolean => node.kind === 'number',
  real: (node: Node, assumptions: Assumptions): boolean => assumptions.isReal(node),
  nonzero: (node: Node, assumptions: Assumptions): boolean => !isZero(node) && Math.abs(assumptions.sign(node)) === 2,
  holds: (node: Node, assumptions: Assumptions): boolean => assumptions.proves(node),
}

interface Condition {
  readonly predicate: keyof typeof PREDICATES
  readonly subject: Node
}

/** A rule, read. */
export interface Row {
  readonly from: Node
  /** The functions that a subject must hold for `from` to have a chance. */
  readonly calls: readonly string[]
  readonly to: () => Node
  readonly when: readonly Condition[]
  readonly provided: readonly Node[]
}

const tables = new WeakMap<readonly Rule[], Row[]>()

export function rowsOf(rules: readonly Rule[]): readonly Row[] {
  const rows = tables.get(rules) ?? rules.map(readRow)
  tables.set(rules, rows)
  return rows
}

function readRow(rule: Rule): Row {
  const from = readExpression(rule.from)
  let to: Node | undefined
  return {
    from,
    calls: findAll(from, 'call').map(({ name }) => name),
    to: () => (to ??= readExpression(rule.to)),
    when: rule.when?.split(' and ').map(readCondition) ?? [],
    provided: rule.provided?.split(' and ').map((text) => readExpression(text)) ?? [],
  }
}

function readCondition(text: string): Condition {
  const [, predicate = 'holds', inside = text] = /^(whole|number|real|nonzero)\((.*)\)$/.exec(text) ?? []
  return { predicate: predicate as Condition['predicate'], subject: readExpression(inside) }
}

export function conditionsHold({ when }: Row, bindings: Bindings, assumptions: Assumptions): boolean {
  return when.every(({ predicate, subject }) => {
    const filled = fill(subject, bindings)
    return filled !== undefined && PREDICATES[predicate](filled, assumptions)
  })
}
