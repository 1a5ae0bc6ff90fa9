import { LefflerError, type Span } from '../../error.js'
import type { Node } from '../../expr/node.js'
import { BUILT_INS } from '../../expr/reading/built-ins.js'
import { BUILT_IN_CONSTANTS, resolve } from '../../expr/reading/resolve.js'
import type { Domain, KnownFunction, Scope } from '../../expr/reading/scope.js'
import { headOf, partsOf, type Syntax } from '../../expr/syntax.js'
import { ZERO } from '../../expr/tree/arithmetic.js'
import { dependsOn, freeSymbols, holdsUnknown } from '../../expr/tree/search.js'
import { evaluate } from '../../expr/values/evaluate.js'
import { checkLimit, LIMITS } from '../../limits.js'
import { listOf } from '../../wording.js'
import { partsOfSides, type Statement, type StatementOf, statementsOf } from '../statement.js'
import { type Declarations, parametersOf } from './declarations.js'

type Relation = StatementOf<'relation'>

/** The scope of a problem. Statements come in any order, so each definition is resolved when it is first needed. */
export class ProblemScope implements Scope {
  readonly isOpen = false
  readonly variables: readonly string[]
  readonly unknowns: ReadonlySet<string>
  readonly level?: string
  readonly definedNames: readonly string[]
  /** The relations that are not definitions. */
  readonly relations: Relation[] = []
  readonly symbols = new Map<string, Span>()

  /** Constants by name, functions by `name()`: gamma = 2 lives beside gamma(x). */
  private readonly definitions = new Map<string, Relation>()
  private readonly domainStatements = new Map<string, StatementOf<'domain'>>()
  private readonly bodies = new Map<string, Node>()
  private readonly domains = new Map<string, Domain>()
  private readonly inProgress: string[] = []

  constructor(statements: readonly Statement[], { unknowns, variables }: Declarations) {
    this.variables = variables
    this.unknowns = new Set(unknowns)
    for (const domain of statementsOf(statements, 'domain')) {
      if (domain.role === 'level' && !this.level && !variables.includes(domain.name)) this.level = domain.name
      else if (domain.role === 'level' || !variables.includes(domain.name)) throw strayDomain(domain, variables)
      keepOnce(this.domainStatements, domain.name, domain, `${domain.name} has two domains`)
    }
    for (const relation of statementsOf(statements, 'relation')) this.file(relation)
    this.fileAbbreviations()
    this.definedNames = [...this.definitions.keys()].map((key) => key.replace('()', ''))
  }

  private file(relation: Relation): void {
    const [name, parameters] = [headOf(relation.left), parametersOf(relation.left)]
    const isUnknown = (part: Syntax): boolean =>
      this.unknowns.has(headOf(part) ?? '') && !parameters?.includes(headOf(part) ?? '')
    const isDefinition = name && parameters && !partsOfSides(relation).some(isUnknown)
    if (!isDefinition || parameters.some((parameter) => this.isFunctionOfUnknown(name, parameter))) {
      this.relations.push(relation)
      return
    }
    if (this.variables.includes(name) || name === this.level)
      throw new LefflerError(
        'problem',
        `${name} is a variable; give it a domain, as in ${name} in [0, 1]`,
        relation.span,
      )
    keepOnce(this.definitions, parameters.length > 0 ? `${name}()` : name, relation, `${name} is defined twice`)
  }

  /** N = S + I only names a sum of unknowns, if N is nothing else and another statement uses it. */
  private fileAbbreviations(): void {
    const isTaken = (name: string): boolean =>
      this.unknowns.has(name) ||
      this.variables.includes(name) ||
      this.definitions.has(name) ||
      this.definitions.has(`${name}()`)
    for (const relation of this.relations.filter(({ left }) => left.kind === 'name')) {
      const name = headOf(relation.left) ?? ''
      const uses = (other: Relation): boolean =>
        other !== relation && partsOfSides(other).some((part) => headOf(part) === name)
      if (isTaken(name) || BUILT_IN_CONSTANTS.has(name) || !this.relations.some(uses)) continue
      this.definitions.set(name, relation)
      this.relations.splice(this.relations.indexOf(relation), 1)
    }
  }

  /** f(y) = 1 - y^2 defines f, whatever y is outside; exp(y) = t is an equation. */
  private isFunctionOfUnknown(name: string, parameter: string): boolean {
    return this.unknowns.has(name) || (this.unknowns.has(parameter) && BUILT_INS.has(name))
  }

  constant(name: string): Node | undefined {
    return this.body(name)
  }

  function(name: string): KnownFunction | undefined {
    const definition = this.definitions.get(`${name}()`)
    const body = this.body(`${name}()`)
    return definition && body && { parameters: parametersOf(definition.left) ?? [], body }
  }

  meetSymbol(name: string, span?: Span): void {
    if (span && !this.symbols.has(name)) this.symbols.set(name, span)
  }

  /** Resolves every definition, used or not, so that no fault in one goes unseen. Gives the constants. */
  resolveAll(): Map<string, Node> {
    for (const key of this.definitions.keys()) this.body(key)
    return new Map([...this.bodies].filter(([key]) => !key.endsWith('()')))
  }

  domain(variable: string): Domain | undefined {
    const statement = this.domainStatements.get(variable)
    if (!statement && !this.variables.includes(variable)) return undefined
    const domain =
      this.domains.get(variable) ??
      this.guarded(`the domain of ${variable}`, statement?.span, () =>
        statement ? this.readDomain(statement) : { from: this.initialPoint(variable), periodic: false },
      )
    this.domains.set(variable, domain)
    return domain
  }

  private body(key: string): Node | undefined {
    const definition = this.definitions.get(key)
    if (!definition) return undefined
    const body =
      this.bodies.get(key) ??
      this.guarded(key.replace('()', ''), definition.span, () =>
        resolve(definition.right, this, parametersOf(definition.left)),
      )
    this.bodies.set(key, body)
    return body
  }

  /** Runs `work` on behalf of `name`, and refuses definitions that go round in a circle. */
  private guarded<T>(name: string, span: Span | undefined, work: () => T): T {
    const { inProgress } = this
    if (inProgress.includes(name)) {
      const circle = inProgress.slice(inProgress.indexOf(name))
      const cause = circle.length > 1 ? `${listOf(circle)} are defined by each other` : `${name} is defined by itself`
      throw new LefflerError('problem', `${cause}; break the circle, or declare an unknown with find`, span)
    }
    checkLimit(
      inProgress.length,
      LIMITS.nesting,
      'definitions waiting on each other',
      'define each before its use',
      span,
    )
    inProgress.push(name)
    const result = work()
    inProgress.pop()
    return result
  }

  private readDomain({ name, from, to, role, span }: StatementOf<'domain'>): Domain {
    const ends = [from, to].map((end) => resolve(end, this))
    const fault = (reason: string): LefflerError => new LefflerError('problem', reason, span)
    if (!ends.every((end) => this.isFixed(end)))
      throw fault(`an end of the domain of ${name} moves; give it fixed ends`)
    const [start, end] = ends.map((node) => (freeSymbols(node).size === 0 ? evaluate(node) : undefined))
    if (start !== undefined && end !== undefined && !(start < end))
      throw fault(`the domain of ${name} is empty; put the smaller end first`)
    if (role === 'periodic' && [start, end].some((value) => Math.abs(value ?? 0) === Number.POSITIVE_INFINITY))
      throw fault('an infinite domain cannot be periodic; give one period')
    if (role === 'level' && (start !== 0 || end !== 1))
      throw fault(`a level runs from 0 to 1; write ${name} in [0, 1] level`)
    return { from: ends[0], to: ends[1], periodic: role === 'periodic' }
  }

  private isFixed(node: Node): boolean {
    return !holdsUnknown(node) && !this.variables.some((variable) => dependsOn(node, variable))
  }

  /** The earliest point at which a condition holds the variable, else 0. */
  private initialPoint(variable: string): Node {
    const points = this.relations
      .flatMap(({ left, right }) => [left, right].flatMap((side) => pointsIn(side, variable, this)))
      .flatMap((point) => (point.kind === 'sided' ? [] : [resolve(point, this)]))
      .filter((point) => this.isFixed(point))
    const value = (point: Node): number => (freeSymbols(point).size === 0 ? evaluate(point) : Number.NaN)
    const finite = points.filter((point) => Math.abs(value(point)) !== Number.POSITIVE_INFINITY)
    return finite.reduce((earliest, point) => (value(point) < value(earliest) ? point : earliest), finite[0] ?? ZERO)
  }
}

/** The values of a variable at which unknowns are taken, outside any integral. */
function pointsIn(syntax: Syntax, variable: string, scope: Scope): readonly Syntax[] {
  if (syntax.kind === 'restriction' && syntax.variable === variable) return [syntax.point]
  if (syntax.kind === 'at' || (syntax.kind === 'call' && scope.unknowns.has(syntax.name)))
    return syntax.args.filter((_, k) => scope.variables[k] === variable)
  if (syntax.kind === 'call' && (syntax.name === 'integral' || syntax.name === 'sum')) return []
  return partsOf(syntax).flatMap((part) => pointsIn(part, variable, scope))
}

export function keepOnce<T extends { span: Span }>(table: Map<string, T>, key: string, entry: T, cause: string): void {
  if (table.has(key)) throw new LefflerError('problem', `${cause}; keep one`, entry.span)
  table.set(key, entry)
}

function strayDomain({ name, span }: StatementOf<'domain'>, variables: readonly string[]): LefflerError {
  return new LefflerError('problem', `${name} cannot have this domain; the variables are ${listOf(variables)}`, span)
}
