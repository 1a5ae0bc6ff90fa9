import { LefflerError, type Span } from '../error.js'
import type { Node } from '../expr/node.js'
import { arrange } from '../expr/printing/arrange.js'
import { toText } from '../expr/printing/text.js'
import { resolve } from '../expr/reading/resolve.js'
import type { Domain, Scope } from '../expr/reading/scope.js'
import { allParts, headOf, nameSyntax, type Syntax } from '../expr/syntax.js'
import { isZero, sub, sym } from '../expr/tree/arithmetic.js'
import { findAll, findCalls, holdsUnknown } from '../expr/tree/search.js'
import { equal } from '../expr/tree/structure.js'
import { countOf, listOf, suggestion } from '../wording.js'
import { type Assumption, type Problem, type Relation, residualsOf } from './problem.js'
import { declarationsOf, parametersOf } from './reading/declarations.js'
import { keepOnce, ProblemScope } from './reading/definitions.js'
import { isCondition, readRelation } from './reading/relations.js'
import { readStatements } from './reading/statements.js'
import { type Statement, type StatementOf, statementsOf } from './statement.js'
import { checkConditionCount } from './traits/condition-count.js'
import { kindOf } from './traits/kind.js'
import { impliedAssumptions } from './traits/symbolic-orders.js'

/** Text to a checked problem. `set` gives constants their values, or new ones. */
export function readProblem(text: string, set: ReadonlyMap<string, Node> = new Map()): Problem {
  const statements = withValues(readStatements(text, [...set.keys()]), set, { text, start: 0, end: 0 })
  const declarations = declarationsOf(statements)
  const scope = new ProblemScope(statements, declarations)
  const constants = scope.resolveAll()
  const variables = declarations.variables.map((name) => ({ name, ...(scope.domain(name) as Domain) }))
  const relations = scope.relations.map((relation) => readRelation(relation, scope))
  const outline = {
    variables,
    equations: relations.filter((relation) => !isCondition(relation)),
    conditions: relations.filter(isCondition),
  }
  checkEquations(outline.equations, declarations.unknowns, statements[0].span)
  const assumptions = statementsOf(statements, 'assume').flatMap((statement) => readAssumption(statement, scope))
  const histories = formulasOf(statementsOf(statements, 'history'), scope, 'history')
  const symbols = new Map(scope.symbols)
  const stated: Problem = {
    ...outline,
    ...kindOf(outline),
    text,
    set,
    statements,
    scope,
    unknowns: declarations.unknowns,
    level: levelOf(relations, scope),
    constants,
    symbols,
    assumptions,
    histories,
    exact: formulasOf(statementsOf(statements, 'exact'), scope, 'exact solution'),
  }
  const problem = { ...stated, assumptions: [...assumptions, ...impliedAssumptions(stated)] }
  for (const history of statementsOf(statements, 'history')) checkHistory(history, problem)
  checkConditionCount(problem)
  return problem
}

/** The statements with each value in place of the constant's own definition, or added after them. */
function withValues(statements: readonly Statement[], set: ReadonlyMap<string, Node>, nowhere: Span): Statement[] {
  const result = [...statements]
  const unknowns = set.size > 0 ? declarationsOf(statements).unknowns : []
  for (const [name, value] of set) {
    const names = settableNames(statements).filter((candidate) => !unknowns.includes(candidate))
    if (!names.includes(name))
      throw new LefflerError(
        'problem',
        `the problem has no constant ${name} to set; ${suggestion(name, names) ?? 'check the name'}`,
      )
    const place = result.findIndex(
      (old) => old.kind === 'relation' && old.left.kind === 'name' && old.left.name === name,
    )
    const definition: Statement = {
      kind: 'relation',
      left: nameSyntax(name),
      right: arrange(value),
      span: result[place]?.span ?? nowhere,
    }
    result[place < 0 ? result.length : place] = definition
  }
  return result
}

function settableNames(statements: readonly Statement[]): string[] {
  const expressions = statements.flatMap((statement): Syntax[] =>
    'left' in statement
      ? [statement.left, statement.right]
      : statement.kind === 'domain'
        ? [statement.from, statement.to]
        : [],
  )
  return expressions.flatMap((syntax) => allParts(syntax)).flatMap((part) => (part.kind === 'name' ? [part.name] : []))
}

function checkEquations(equations: readonly Relation[], unknowns: readonly string[], start: Span): void {
  const present = new Set(findAll(residualsOf(equations), 'unknown').map(({ name }) => name))
  const absent = unknowns.find((name) => !present.has(name))
  if (absent) throw new LefflerError('problem', `no equation holds ${absent}; add one, or check the name`, start)
  if (equations.length === unknowns.length) return
  const counts = `${countOf(equations.length, 'equation')} for ${countOf(unknowns.length, 'unknown')} (${listOf(unknowns.slice(0, 8))})`
  const { span } = equations[equations.length - 1]
  throw new LefflerError('problem', `the problem has ${counts}; give one equation for each unknown`, span)
}

function readAssumption({ comparison, span }: StatementOf<'assume'>, scope: Scope): Assumption[] {
  const node = resolve(comparison, scope)
  if (isZero(node))
    throw new LefflerError('problem', 'the constants break this assumption; change one or the other', span)
  return node.kind === 'compare' ? [{ comparison: node, implied: false }] : []
}

/** By unknown, the right sides of statements such as `exact y = t^2`. */
function formulasOf(
  statements: readonly StatementOf<'exact' | 'history'>[],
  scope: Scope,
  what: string,
): Map<string, Node> {
  const byUnknown = new Map<string, StatementOf<'exact' | 'history'>>()
  for (const statement of statements) {
    const { left } = statement
    const name = headOf(left) ?? ''
    const isWhole = left.kind === 'name' || String(parametersOf(left)) === String(scope.variables)
    if (!scope.unknowns.has(name) || !isWhole) {
      const example = `${[...scope.unknowns][0]}(${scope.variables.join(', ')})`
      throw new LefflerError(
        'problem',
        `expected an unknown here; ${suggestion(name, scope.unknowns) ?? `write ${example}`}`,
        left.span,
      )
    }
    keepOnce(byUnknown, name, statement, `the ${what} of ${name} is given twice`)
  }
  const formula = ({ right }: StatementOf<'exact' | 'history'>): Node => {
    const node = resolve(right, scope)
    if (holdsUnknown(node))
      throw new LefflerError('problem', `the ${what} holds an unknown; give it as a formula`, right.span)
    return node
  }
  return new Map([...byUnknown].map(([name, statement]) => [name, formula(statement)]))
}

function checkHistory({ when }: StatementOf<'history'>, { scope, variables, time }: Problem): void {
  const { name, from } = variables.find((variable) => variable.name === time) ?? variables[0]
  const chain = resolve(when, scope)
  const [moment, end] = chain.kind === 'compare' ? chain.operands.slice(-2) : []
  if (moment && equal(moment, sym(name)) && isZero(sub(end, from))) return
  throw new LefflerError(
    'problem',
    `a history must reach up to the start; write for ${name} < ${toText(from)}`,
    when.span,
  )
}

/** A problem with a level is fuzzy, even if its data happen to be crisp. */
function levelOf(relations: readonly Relation[], scope: Scope): string | undefined {
  const fuzzy = relations.find(({ left, right }) => findCalls([left, right], 'fuzzy').length > 0)
  if (fuzzy && !scope.level)
    throw new LefflerError('problem', 'a fuzzy value needs a level; add the line r in [0, 1] level', fuzzy.span)
  return scope.level
}
