import { shorthandVariable } from '../../expr/reading/scope.js'
import { Cursor, tokenise } from '../../expr/reading/tokens/cursor.js'
import { DRAFT, type Role, UNNAMED, type Vocabulary } from '../../expr/reading/vocabulary.js'
import { headOf } from '../../expr/syntax.js'
import { partsOfSides, type Statement, statementsOf } from '../statement.js'
import { declarationsOf, declaredVariables, parametersOf, unknownsOf } from './declarations.js'
import { parseStatements } from './grammar.js'
import { withHistoriesJoined, withStartsOfHistories } from './histories.js'
import { withOperatorsAtPoints } from './operators-at-points.js'
import { withRangesSettled } from './ranges.js'

/**
 * The statements of a text, in the language's own notation whatever habits it was typed in. It is parsed twice:
 * a draft finds what the names are, which decides whether k(1 - y) is a product and u_t a derivative.
 */
export function readStatements(text: string, givenConstants: readonly string[]): Statement[] {
  const tokens = tokenise(text)
  const parse = (vocabulary: Vocabulary): Statement[] =>
    withHistoriesJoined(parseStatements(new Cursor(tokens, vocabulary)))
  const read = (vocabulary: Vocabulary): Statement[] =>
    withStartsOfHistories(withRangesSettled(parse(vocabulary), vocabulary))
  const vocabulary = vocabularyOf(parse(DRAFT), givenConstants)
  const first = read(vocabulary)
  const statements = first.some(lacksVariable)
    ? read({ ...vocabulary, usualVariable: shorthandVariable(declarationsOf(first).variables) })
    : first
  return withOperatorsAtPoints(statements, vocabulary)
}

/** True if it holds an operator such as {}^{RL}D^alpha, which names no variable. */
function lacksVariable(statement: Statement): boolean {
  return 'left' in statement && partsOfSides(statement).map(headOf).includes(UNNAMED)
}

function vocabularyOf(draft: readonly Statement[], givenConstants: readonly string[]): Vocabulary {
  const roles = new Map<string, Role>(givenConstants.map((name) => [name, 'value']))
  const unknowns = unknownsOf(draft)
  const isUnknown = new Set(unknowns)
  for (const { left } of statementsOf(draft, 'relation')) {
    const [name = '', parameters] = [headOf(left), parametersOf(left)]
    // u_t = u_xx defines nothing.
    if (!parameters || isUnknown.has(name.replace(/_[txyz]+$/, ''))) continue
    if (roles.get(name) !== 'function') roles.set(name, parameters.length > 0 ? 'function' : 'value')
  }
  for (const name of unknowns) roles.set(name, 'unknown')
  const delayed = new Set(statementsOf(draft, 'history').map(({ left }) => headOf(left)))
  const declared = declaredVariables(draft)
  const bounded = statementsOf(draft, 'domain').map(({ name }) => name)
  // With no `find`, the usual letters may be variables, unless they are something else.
  const variables = declared ?? [...bounded, ...['r', 'x', 'y', 'z', 't'].filter((name) => !roles.has(name))]
  for (const name of [...variables, ...bounded]) if (!roles.has(name)) roles.set(name, 'value')
  return {
    stage: 'problem',
    usualVariable: UNNAMED,
    role: (name) => roles.get(name),
    isVariable: (name) => variables.includes(name),
    isDelayed: (name) => delayed.has(name),
  }
}
