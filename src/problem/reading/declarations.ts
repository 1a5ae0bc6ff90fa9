import { LefflerError, type Span } from '../../error.js'
import { syntaxToText } from '../../expr/printing/text.js'
import { BUILT_INS } from '../../expr/reading/built-ins.js'
import { BUILT_IN_CONSTANTS } from '../../expr/reading/resolve.js'
import { UNNAMED } from '../../expr/reading/vocabulary.js'
import { allParts, headOf, partsOf, type Syntax } from '../../expr/syntax.js'
import { listOf } from '../../wording.js'
import { partsOfSides, type Statement, statementsOf } from '../statement.js'

/** Finds the unknowns and their variables: from `find`, or else from how the names are used. */

export interface Declarations {
  readonly unknowns: readonly string[]
  readonly variables: readonly string[]
}

const MOST_VARIABLES = 4

export function declarationsOf(statements: readonly Statement[]): Declarations {
  const unknowns = unknownsOf(statements)
  if (unknowns.length === 0)
    throw new LefflerError(
      'problem',
      'there is no unknown; name it, as in find y(t), and give its equation',
      statements[0]?.span,
    )
  const variables = declaredVariables(statements) ?? inferVariables(statements, new Set(unknowns))
  const span = foundIn(statements)[0]?.span
  const clash = variables.find((name, k) => unknowns.includes(name) || variables.indexOf(name) < k)
  if (clash)
    throw new LefflerError('problem', `${clash} has two roles; give each variable and unknown its own name`, span)
  if (variables.length > MOST_VARIABLES)
    throw new LefflerError(
      'unsupported',
      `there are ${variables.length} variables; use time and at most three more`,
      span,
    )
  return { unknowns, variables }
}

const foundIn = (statements: readonly Statement[]): Syntax[] =>
  statementsOf(statements, 'find').flatMap(({ unknowns }) => unknowns)

export function unknownsOf(statements: readonly Statement[]): string[] {
  const found = foundIn(statements)
  return found.length > 0 ? declaredUnknowns(found) : inferUnknowns(statements)
}

/** The parameters, if `left` has the shape of a definition: none for `a`, x and t for `f(x, t)`. */
export function parametersOf(left: Syntax): string[] | undefined {
  if (left.kind === 'name') return []
  if (left.kind !== 'call' || left.options.size > 0 || BUILT_INS.get(left.name)?.isOperator) return undefined
  const names = left.args.flatMap((arg) => (arg.kind === 'name' ? [arg.name] : []))
  return names.length === left.args.length ? names : undefined
}

function declaredUnknowns(found: readonly Syntax[]): string[] {
  const names = new Set<string>()
  for (const syntax of found) {
    const name = parametersOf(syntax) && headOf(syntax)
    if (!name) throw new LefflerError('syntax', 'expected an unknown with its variables, such as u(x, t)', syntax.span)
    if (names.has(name)) throw new LefflerError('problem', `${name} is declared twice; keep one`, syntax.span)
    names.add(name)
  }
  return [...names]
}

export function declaredVariables(statements: readonly Statement[]): string[] | undefined {
  const [first, ...others] = foundIn(statements).filter(({ kind }) => kind === 'call')
  const variables = first && parametersOf(first)
  const odd = others.find((other) => String(parametersOf(other)) !== String(variables))
  if (!odd) return variables
  const reason = `${syntaxToText(odd)} and ${syntaxToText(first)} differ in their variables; give all unknowns the same, in the same order`
  throw new LefflerError('unsupported', reason, odd.span)
}

/** The u of u(0, t), of u|_{x=0} and of u_x|_{x=0}. */
function calledName(syntax: Syntax): string | undefined {
  if (syntax.kind === 'restriction') return headOf(syntax.operand)?.replace(/_[txyz]+$/, '')
  return syntax.kind === 'call' ? syntax.name : undefined
}

const mentions = (syntax: Syntax, name: string | undefined): boolean =>
  allParts(syntax).some((part) => headOf(part) === name)

/** What a derivative or an operator acts on. */
export function subjectOf(syntax: Syntax): Syntax | undefined {
  if (syntax.kind === 'prime' || syntax.kind === 'shorthand') return syntax.operand
  return syntax.kind === 'call' && BUILT_INS.get(syntax.name)?.isOperator ? syntax.args[0] : undefined
}

/** An unknown is a name that is differentiated, or called, or defined by itself; and not defined by anything else. */
function inferUnknowns(statements: readonly Statement[]): string[] {
  const relations = statementsOf(statements, 'relation')
  const constants = new Set(relations.flatMap(({ left }) => (left.kind === 'name' ? [left.name] : [])))
  const isPoint = (name: string): boolean => constants.has(name) || BUILT_IN_CONSTANTS.has(name)
  const defined = new Set(statementsOf(statements, 'domain').map(({ name }) => name))
  const [differentiated, called] = [new Set<string>(), new Set<string>()]
  for (const relation of relations) {
    const [name, parameters] = [headOf(relation.left), parametersOf(relation.left)]
    const isDefinition = parameters && !parameters.some(isPoint) && !mentions(relation.right, name)
    if (name && isDefinition) defined.add(name)
    for (const part of partsOfSides(relation)) {
      const subject = subjectOf(part)
      const head = subject && headOf(subject)
      if (head && (subject.kind === 'name' || !BUILT_INS.has(head))) differentiated.add(head)
      // The y of y = 1 + fracint(y^2, t, 1/2).
      if (subject && name && parameters?.length === 0 && mentions(subject, name)) differentiated.add(name)
      const callee = calledName(part)
      if (callee && !BUILT_INS.has(callee)) called.add(callee)
    }
  }
  // A name that is only called may be a slip or a forgotten function. It counts if it has a condition, or no other does.
  const conditioned = relations
    .flatMap(({ left }) => calledName(left) ?? headOf(left) ?? [])
    .filter((name) => called.has(name))
  const isFree = (name: string): boolean => !defined.has(name) && name !== 't'
  const plain = [...new Set([...differentiated, ...conditioned])].filter(isFree)
  // With nothing else to find, y(a) = 1 is a condition at the point a, and no definition.
  const atSymbolicPoint = [...differentiated].filter((name) => called.has(name))
  const names = [plain, [...called].filter(isFree), atSymbolicPoint].find((list) => list.length > 0) ?? []
  // In u_x(0, t) = 0 the unknown is u.
  const all = new Set(names)
  return names.filter((name) => !(/_[txyz]+$/.test(name) && all.has(name.replace(/_[txyz]+$/, ''))))
}

const nameAt = (args: readonly Syntax[], k: number): string[] => (args[k]?.kind === 'name' ? [args[k].name] : [])

const boundBy = (syntax: Syntax): string[] =>
  syntax.kind === 'call' && (syntax.name === 'integral' || syntax.name === 'sum') ? nameAt(syntax.args, 1) : []

/** The variables that operators and bars name, but for those of the integrals around them. */
function operatorVariables(syntax: Syntax): string[] {
  const inner = partsOf(syntax)
    .flatMap(operatorVariables)
    .filter((name) => !boundBy(syntax).includes(name))
  if (syntax.kind === 'restriction') return [syntax.variable, ...inner]
  return syntax.kind === 'call' && subjectOf(syntax) ? [...nameAt(syntax.args, 1), ...inner] : inner
}

function inferVariables(statements: readonly Statement[], unknowns: ReadonlySet<string>): string[] {
  const relations = statementsOf(statements, 'relation')
  const parts = relations.flatMap(partsOfSides)
  const excluded = new Set([
    ...BUILT_IN_CONSTANTS.keys(),
    ...relations.flatMap(({ left }) => nameAt([left], 0)),
    ...parts.flatMap(boundBy),
  ])
  const uses = parts.flatMap((part) => (part.kind === 'call' && unknowns.has(part.name) ? [part] : []))
  const stated = new Set([
    ...statementsOf(statements, 'domain').flatMap(({ name, role }) => (role === 'level' ? [] : [name])),
    ...relations.flatMap(({ left, right }) => [left, right].flatMap(operatorVariables)),
  ])
  stated.delete(UNNAMED)
  const arity = uses[0]?.args.length ?? 1
  const mentioned = (name: string): boolean => parts.some((part) => part.kind === 'name' && part.name === name)
  // In y(a) = 1 the a is a point, so an argument names a variable only if nothing else does and its relation repeats it.
  const repeated = relations
    .flatMap((relation) => argumentNames(partsOfSides(relation), unknowns, arity > 1 ? 1 : 2))
    .filter((name) => !excluded.has(name))
  const usual = mentioned('x') && !mentioned('t') && !excluded.has('x') ? ['x', 't'] : ['t', 'x']
  for (const name of [...repeated, ...usual]) if (stated.size < arity && !unknowns.has(name)) stated.add(name)
  if (uses.length > 0 && stated.size !== arity) throw unclearVariables([...stated], uses[0].span)
  const variables = [...stated].sort((a, b) => Number(a === 't') - Number(b === 't') || (a < b ? -1 : 1))
  for (const { args } of uses) for (const k of args.keys()) moveTo(variables, nameAt(args, k)[0], k)
  return variables
}

/** The names at which unknowns or their derivatives are taken, if they occur at least `least` times in `parts`. */
function argumentNames(parts: readonly Syntax[], unknowns: ReadonlySet<string>, least: number): string[] {
  const namesOf = (list: readonly Syntax[]): string[] =>
    list.flatMap((part) => (part.kind === 'name' ? [part.name] : []))
  const points = parts.flatMap((part) =>
    part.kind === 'at' || (part.kind === 'call' && unknowns.has(part.name)) ? part.args : [],
  )
  const all = namesOf(parts)
  return [...new Set(namesOf(points))].filter((name) => all.filter((other) => other === name).length >= least)
}

function moveTo(variables: string[], name: string | undefined, place: number): void {
  const current = name === undefined ? -1 : variables.indexOf(name)
  if (current >= 0 && place < variables.length)
    [variables[current], variables[place]] = [variables[place], variables[current]]
}

function unclearVariables(names: readonly string[], span?: Span): LefflerError {
  const reason = `the variables seem to be ${listOf(names)}, which does not fit this; declare them, as in find u(x, t)`
  return new LefflerError('problem', reason, span)
}
