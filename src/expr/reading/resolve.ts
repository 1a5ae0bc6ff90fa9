import { LefflerError, placed, type Span } from '../../error.js'
import { fromDecimal } from '../../number/rational.js'
import { countOf, listOf, suggestion } from '../../wording.js'
import { differentiate, expandDerivatives } from '../calculus/differentiate.js'
import type { Node } from '../node.js'
import { syntaxToText } from '../printing/text.js'
import type { Syntax, SyntaxOf } from '../syntax.js'
import { E, I, INF, MINUS_ONE, neg, num, PI, pow, productOf, sumOf, sym } from '../tree/arithmetic.js'
import { comparison } from '../tree/call.js'
import { checkExtent } from '../tree/extent.js'
import { type Place, valueAt } from '../tree/one-sided.js'
import { derivative, unknown } from '../tree/operators.js'
import { findAll, freeSymbols, holdsUnknown } from '../tree/search.js'
import { BUILT_INS, type Reader, resolveBuiltIn, resolveShorthand } from './built-ins.js'
import type { KnownFunction, Scope } from './scope.js'

export const BUILT_IN_CONSTANTS: ReadonlyMap<string, Node> = new Map([
  ['pi', PI],
  ['e', E],
  ['i', I],
  ['inf', INF],
])

/** The meaning of what was written. `bound` names stay symbols, whatever else they name outside. */
export function resolve(syntax: Syntax, scope: Scope, bound: readonly string[] = []): Node {
  return new Resolver(scope, bound).read(syntax)
}

const fault = (reason: string): LefflerError => new LefflerError('problem', reason)

class Resolver implements Reader {
  constructor(
    readonly scope: Scope,
    readonly bound: readonly string[],
  ) {}

  binding(name: string): Resolver {
    return new Resolver(this.scope, [...this.bound, name])
  }

  read(syntax: Syntax): Node {
    return placed(syntax.span, () => checkExtent(this.meaning(syntax)))
  }

  private meaning(syntax: Syntax): Node {
    switch (syntax.kind) {
      case 'number':
        return num(fromDecimal(syntax.text))
      case 'name':
        return this.name(syntax)
      case 'sum':
        return sumOf(syntax.terms.map(({ negative, term }) => (negative ? neg(this.read(term)) : this.read(term))))
      case 'product':
        return productOf(this.factors(syntax, false))
      case 'power':
        return pow(this.read(syntax.base), this.read(syntax.exponent))
      case 'call':
        return this.call(syntax)
      case 'prime':
        return this.prime(syntax)
      case 'shorthand':
        return resolveShorthand(syntax, this)
      case 'at':
        return this.operatorAt(syntax)
      case 'restriction':
        return this.restriction(syntax)
      case 'sided':
        throw fault('only a function has a one-sided value, as in u(1/2+); finish the sum, or drop the sign')
      case 'compare':
        return this.compare(syntax)
    }
  }

  /** Nested products are read as one, so that 1/(2*(x + 1)) does not depend on which bracket is opened first. */
  private factors(syntax: Syntax, inverted: boolean): Node[] {
    if (syntax.kind === 'product')
      return syntax.factors.flatMap(({ divides, factor }) => this.factors(factor, divides !== inverted))
    const node = this.read(syntax)
    return [inverted ? placed(syntax.span, () => pow(node, MINUS_ONE)) : node]
  }

  private name({ name, span }: SyntaxOf<'name'>): Node {
    const { scope } = this
    if (this.bound.includes(name) || scope.variables.includes(name) || name === scope.level) return sym(name)
    if (scope.unknowns.has(name)) return unknown(name, scope.variables)
    const value = scope.constant(name) ?? this.bareFunction(name) ?? BUILT_IN_CONSTANTS.get(name)
    if (!value) scope.meetSymbol?.(name, span)
    return value ?? sym(name)
  }

  /** A known function written bare is its value at the general point. */
  private bareFunction(name: string): Node | undefined {
    const known = this.scope.function(name)
    if (!known || known.parameters.every((parameter) => this.scope.variables.includes(parameter))) return known?.body
    throw fault(`${name} is a function; give its arguments, as in ${name}(${known.parameters.join(', ')})`)
  }

  private call(syntax: SyntaxOf<'call'>): Node {
    const { name, args, options } = syntax
    const { scope } = this
    const known = scope.function(name)
    if (!known && !scope.unknowns.has(name) && BUILT_INS.has(name)) return this.builtIn(syntax)
    if (!known && !scope.unknowns.has(name)) this.checkUnspecified(syntax)
    if (options.size > 0) throw fault(`${name} takes no options; give its arguments only`)
    if (known) return this.apply(name, known, args)
    const given = args.map((arg) => this.sidedPoint(arg))
    const points = given.map(({ point }) => point)
    const variables = scope.unknowns.has(name) ? scope.variables : argumentNames(points)
    checkArgumentCount(name, variables, args)
    return unknown(name, variables, { args: points, sides: given.map(({ side }) => side) })
  }

  private builtIn(syntax: SyntaxOf<'call'>): Node {
    const { name, args } = syntax
    if (args.length === 1 && this.scope.constant(name) && holdsUnknown(this.read(args[0]))) {
      const bracket = `(${syntaxToText(args[0])})`
      const readings = `write ${name}*${bracket} for the product, or rename the constant to call the function`
      throw fault(`${name}${bracket} is ambiguous, since ${name} is a constant and a function; ${readings}`)
    }
    return resolveBuiltIn(syntax, this)
  }

  /** Outside a problem f(x) is an unspecified function, unless it looks like a slip. */
  private checkUnspecified({ name, args }: SyntaxOf<'call'>): void {
    const { scope } = this
    const product = `write ${name}*(${args.map(syntaxToText).join(', ')}) for a product`
    if (
      scope.constant(name) ||
      scope.variables.includes(name) ||
      this.bound.includes(name) ||
      BUILT_IN_CONSTANTS.has(name)
    )
      throw fault(`${name} is not a function; ${product}`)
    const hint = suggestion(name, [...BUILT_INS.keys(), ...scope.definedNames, ...scope.unknowns])
    if (hint || !scope.isOpen) throw fault(`there is no function ${name}; ${hint ?? `define it, or ${product}`}`)
  }

  private apply(name: string, { parameters, body }: KnownFunction, args: readonly Syntax[]): Node {
    checkArgumentCount(name, parameters, args)
    return valueAt(body, this.places(parameters, args))
  }

  private places(variables: readonly string[], args: readonly Syntax[]): Place[] {
    return args.map((arg, k) => ({ variable: variables[k], ...this.sidedPoint(arg) }))
  }

  private sidedPoint(arg: Syntax): Omit<Place, 'variable'> {
    return arg.kind === 'sided' ? { point: this.read(arg.point), side: arg.side } : { point: this.read(arg), side: 0 }
  }

  private prime({ operand, count }: SyntaxOf<'prime'>): Node {
    const { scope } = this
    if (operand.kind === 'name' && scope.isOpen) return derivative(unknown(operand.name, ['t']), 't', count)
    const node = this.read(operand)
    const variables = scope.isOpen ? [...freeSymbols(node)] : scope.variables
    if (variables.length !== 1) throw fault('a prime needs exactly one variable; name it, as in diff(u, x)')
    if (node.kind === 'symbol' && node.name !== variables[0]) throw notAnUnknown(node.name, scope)
    return derivative(node, variables[0], count)
  }

  private operatorAt({ operand, args }: SyntaxOf<'at'>): Node {
    if (operand.kind === 'prime' && operand.operand.kind === 'name') {
      const { name } = operand.operand
      const known = this.scope.function(name)
      if (known?.parameters.length === 1)
        return this.apply(name, { ...known, body: differentiate(known.body, known.parameters[0], operand.count) }, args)
    }
    const node = expandDerivatives(this.read(operand))
    const variables = this.scope.isOpen ? ownVariables(node, operand) : this.scope.variables
    if (!isOperator(operand) || variables.length === 0)
      throw fault('only a derivative or an operator can be taken at a point; write * for a product')
    checkArgumentCount(syntaxToText(operand), variables, args)
    return valueAt(node, this.places(variables, args))
  }

  private restriction({ operand, variable, point }: SyntaxOf<'restriction'>): Node {
    const { scope } = this
    if (!scope.isOpen && !scope.variables.includes(variable) && !this.bound.includes(variable))
      throw notAVariable(variable, scope)
    return valueAt(expandDerivatives(this.binding(variable).read(operand)), this.places([variable], [point]))
  }

  private compare({ operands, relations }: SyntaxOf<'compare'>): Node {
    const rising = relations.filter((relation) => relation.startsWith('<')).length
    if (rising > 0 && rising < relations.length)
      throw fault('this chain runs both ways; use only < and <=, or only > and >=')
    const nodes = operands.map((operand) => this.read(operand))
    const upward = relations.map((relation) => (relation.length === 1 ? '<' : '<='))
    return rising > 0 ? comparison(nodes, upward) : comparison(nodes.reverse(), upward.reverse())
  }
}

export function notAnUnknown(name: string, scope: Scope): LefflerError {
  const cure = suggestion(name, scope.unknowns) ?? `the problem is for ${listOf([...scope.unknowns])}`
  return fault(`${name} is differentiated, but is not an unknown; ${cure}`)
}

export function notAVariable(name: string, { variables }: Scope, span?: Span): LefflerError {
  return new LefflerError('problem', `${name} is not a variable of this problem; use ${listOf(variables, 'or')}`, span)
}

function checkArgumentCount(name: string, parameters: readonly string[], args: readonly Syntax[]): void {
  if (args.length === parameters.length) return
  const expected = countOf(parameters.length, 'argument')
  throw fault(`${name} takes ${expected}, not ${args.length}; write ${name}(${parameters.join(', ')})`)
}

function isOperator(syntax: Syntax): boolean {
  if (syntax.kind === 'call') return BUILT_INS.get(syntax.name)?.isOperator === true
  return syntax.kind === 'prime' || syntax.kind === 'shorthand'
}

/** Names for the arguments of an unspecified function: those that it is called with, if they are plain. */
function argumentNames(args: readonly Node[]): string[] {
  const names = args.flatMap((arg) => (arg.kind === 'symbol' ? [arg.name] : []))
  return new Set(names).size === args.length ? names : args.map((_, k) => (args.length === 1 ? 'x' : `x${k + 1}`))
}

/** Outside a problem, a point gives the arguments of the unspecified function, else the operator's variable. */
function ownVariables(node: Node, operator: Syntax): readonly string[] {
  if (node.kind === 'unknown') return node.variables
  const variable = operator.kind === 'call' ? operator.args[1] : undefined
  return variable?.kind === 'name'
    ? [variable.name]
    : findAll(node, 'fractional')
        .slice(0, 1)
        .map((part) => part.variable)
}
