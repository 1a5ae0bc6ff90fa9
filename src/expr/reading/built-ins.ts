import { LefflerError } from '../../error.js'
import { signOf } from '../../number/rational.js'
import { listOf, suggestion } from '../../wording.js'
import type { Branch, FunctionName, Node, OperatorName, OrderAt } from '../node.js'
import { nameSyntax, type Options, type Syntax, type SyntaxOf } from '../syntax.js'
import { add, exp, INF, MINUS_INF, mul, ONE, sqrt, sub, sym, wholeValue } from '../tree/arithmetic.js'
import { call, piecewise } from '../tree/call.js'
import { derivative, fractional, integral, isRightSided, summation, transform } from '../tree/operators.js'
import { dependsOn, freeSymbols } from '../tree/search.js'
import { notAnUnknown, notAVariable } from './resolve.js'
import { type Scope, shorthandVariable } from './scope.js'

/** What a built-in needs in order to read its arguments. */
export interface Reader {
  readonly scope: Scope
  readonly bound: readonly string[]
  read(syntax: Syntax): Node
  binding(name: string): Reader
}

/** How a call of a built-in name is read. */
interface BuiltIn {
  /** The arguments, as a message shows them. */
  readonly usage: string
  readonly least: number
  readonly most: number
  readonly options?: readonly string[]
  /** True if its value can be taken at a point: diff(u, x)(0, t). */
  readonly isOperator?: boolean
  read(args: readonly Syntax[], reader: Reader, options: Options): Node
}

const fault = (reason: string, { span }: Partial<Syntax> = {}): LefflerError =>
  new LefflerError('problem', reason, span)

/** A function of the values of its arguments. */
function plain(
  usage: string,
  build: (...args: Node[]) => Node,
  least = usage.split(',').length,
  most = least,
): BuiltIn {
  return { usage, least, most, read: (args, reader) => build(...args.map((arg) => reader.read(arg))) }
}

function named(usage: string, ...names: FunctionName[]): [string, BuiltIn][] {
  return names.map((name) => [name, plain(usage, (...args) => call(name, ...args))])
}

/** One that binds its second argument in its first. */
function binder(usage: string, build: (operand: Node, variable: string, ...rest: Node[]) => Node): BuiltIn {
  const count = usage.split(',').length
  return {
    usage,
    least: count,
    most: count,
    read([operand, name, ...rest], reader) {
      const variable = variableName(name)
      return build(reader.binding(variable).read(operand), variable, ...rest.map((arg) => reader.read(arg)))
    },
  }
}

function operator(name: OperatorName, ...options: string[]): [string, BuiltIn] {
  const read: BuiltIn['read'] = (args, reader, given) => readOperator(name, args, reader, given)
  return [name, { usage: 'u, t, alpha', least: 3, most: 3, options, isOperator: true, read }]
}

function extreme(name: 'min' | 'max'): BuiltIn {
  return plain('x, y, ...', (...args) => args.reduce((x, y) => call(name, x, y)), 2, 1000)
}

export const BUILT_INS: ReadonlyMap<string, BuiltIn> = new Map([
  ...named('x', 'sin', 'cos', 'tan', 'sinh', 'cosh', 'tanh', 'asin', 'acos', 'atan', 'asinh', 'acosh', 'atanh'),
  ...named('x', 'log', 'abs', 'sign', 'erf', 'erfc', 'gamma'),
  ...named('x, y', 'beta', 'binomial'),
  ...named('n, x', 'polygamma'),
  ...named('lower, upper', 'fuzzy'),
  ['exp', plain('x', exp)],
  ['sqrt', plain('x', sqrt)],
  ['factorial', plain('n', (n) => call('gamma', add(n, ONE)))],
  ['min', extreme('min')],
  ['max', extreme('max')],
  ['ml', plain('alpha, beta, z', mittagLeffler, 2, 4)],
  ['triangular', { usage: 'a, b, c', least: 3, most: 3, read: readTriangular }],
  ['piecewise', { usage: 'x < 1, a, b', least: 3, most: Number.POSITIVE_INFINITY, read: readPiecewise }],
  ['diff', { usage: 'u, x, 2', least: 2, most: 3, isOperator: true, read: readDerivative }],
  ['sum', binder('term, k, 0, 10', summation)],
  ['integral', binder('f, s, 0, 1', integral)],
  ['laplace', binder('f, t, s', (f, t, s) => transform('laplace', f, t, s))],
  ['ilaplace', binder('F, s, t', (f, s, t) => transform('ilaplace', f, s, t))],
  operator('caputo', 'from', 'order', 'scale', 'weight'),
  operator('rl', 'from', 'scale', 'weight'),
  operator('fracint', 'from', 'scale', 'weight'),
  operator('caputo_right', 'to'),
  operator('rl_right', 'to'),
  operator('fracint_right', 'to'),
  operator('riesz', 'from', 'to'),
  operator('cf', 'from'),
  operator('abc', 'from'),
])

export function resolveBuiltIn({ name, args, options }: SyntaxOf<'call'>, reader: Reader): Node {
  const builtIn = BUILT_INS.get(name) as BuiltIn
  if (args.length < builtIn.least || args.length > builtIn.most)
    throw fault(
      `${name} has too ${args.length < builtIn.least ? 'few' : 'many'} arguments; write ${name}(${builtIn.usage})`,
    )
  const allowed = builtIn.options ?? []
  for (const option of options.keys())
    if (!allowed.includes(option))
      throw fault(
        `${name} has no option ${option}; ${suggestion(option, allowed) ?? `it takes ${listOf(allowed) || 'none'}`}`,
      )
  return builtIn.read(args, reader, options)
}

export function resolveShorthand({ order, operand }: SyntaxOf<'shorthand'>, reader: Reader): Node {
  const { scope } = reader
  if (scope.definedNames.includes('D') || scope.unknowns.has('D'))
    throw fault('D^alpha y is ambiguous, since the problem defines D; write caputo(y, t, alpha), or D^alpha*y')
  // Outside a problem, the operand shows what the variables are.
  const variables = scope.isOpen
    ? [...freeSymbols(reader.read(operand))].filter((name) => name === 't' || name === 'x')
    : scope.variables
  return readOperator('caputo', [operand, nameSyntax(shorthandVariable(variables)), order], reader, new Map())
}

function mittagLeffler(...args: Node[]): Node {
  const [alpha, beta = ONE, gamma = ONE] = args.slice(0, -1)
  if (alpha.kind === 'number' && signOf(alpha.value) <= 0)
    throw fault('ml is defined for alpha > 0; give a positive alpha')
  return call('ml', alpha, beta, gamma, args[args.length - 1])
}

function readTriangular(args: readonly Syntax[], reader: Reader): Node {
  const { level } = reader.scope
  if (!level) throw fault('a fuzzy value needs a level; add the line r in [0, 1] level')
  const [low, peak, high] = args.map((arg) => reader.read(arg))
  const towardsPeak = (end: Node): Node => add(end, mul(sub(peak, end), sym(level)))
  return call('fuzzy', towardsPeak(low), towardsPeak(high))
}

function readPiecewise(args: readonly Syntax[], reader: Reader): Node {
  if (args.length % 2 === 0) throw fault('piecewise has no default; end it with the value that holds otherwise')
  const branches: Branch[] = []
  for (let k = 0; k + 1 < args.length; k += 2) {
    if (args[k].kind !== 'compare') throw fault('expected a condition here, such as x < 1/2', args[k])
    const when = reader.read(args[k])
    // A branch that the constants rule out is not read: it may well divide by zero.
    if (wholeValue(when) === 1) return piecewise(branches, reader.read(args[k + 1]))
    if (wholeValue(when) !== 0) branches.push({ when, value: reader.read(args[k + 1]) })
  }
  return piecewise(branches, reader.read(args[args.length - 1]))
}

function variableName(syntax: Syntax): string {
  if (syntax.kind !== 'name') throw fault('expected the name of a variable here', syntax)
  return syntax.name
}

/** The operand and the variable of a derivative or an operator. Both must belong to the problem, if there is one. */
function readSubject(operand: Syntax, name: Syntax, reader: Reader): { node: Node; variable: string } {
  const { scope } = reader
  const variable = variableName(name)
  if (scope.isOpen) return { node: reader.binding(variable).read(operand), variable }
  if (!scope.variables.includes(variable) && !reader.bound.includes(variable))
    throw notAVariable(variable, scope, name.span)
  const node = reader.read(operand)
  const isStray = node.kind === 'symbol' && !scope.variables.includes(node.name) && !reader.bound.includes(node.name)
  if (isStray) throw notAnUnknown(node.name, scope)
  return { node, variable }
}

function readDerivative([operand, name, count]: readonly Syntax[], reader: Reader): Node {
  const { node, variable } = readSubject(operand, name, reader)
  const order = count ? wholeValue(reader.read(count)) : 1
  if (order === undefined || order < 0)
    throw fault('the order of diff must be a whole number; for another, write caputo(u, t, alpha)', count)
  return derivative(node, variable, order)
}

function readOperator(name: OperatorName, args: readonly Syntax[], reader: Reader, options: Options): Node {
  const { node: operand, variable } = readSubject(args[0], args[1], reader)
  const order = reader.read(args[2])
  checkOrder(name, order, args[2])
  const option = (key: string): Node | undefined => {
    const given = options.get(key)
    const value = given && reader.read(given)
    if (value && (key === 'from' || key === 'to') && dependsOn(value, variable))
      throw fault(`a terminal cannot depend on ${variable}; give a fixed point`, given)
    return value
  }
  const domain = reader.scope.domain(variable)
  // On a period, and with no domain at all, the Riesz derivative is that of the whole line.
  const isUnbounded = name === 'riesz' && (domain?.periodic || !(domain?.to ?? options.get('to')))
  const from = option('from') ?? (isUnbounded ? MINUS_INF : domain?.from)
  const to = option('to') ?? (isUnbounded ? INF : domain?.to)
  if (!to && isRightSided(name))
    throw fault(`${name} needs the right end; give ${variable} a domain, or add to = 1 after the order`)
  const orderAt = readOrderAt(options.get('order'))
  return fractional({
    name,
    operand,
    variable,
    order,
    orderAt,
    from,
    to,
    scale: option('scale'),
    weight: option('weight'),
  })
}

export function checkOrder(name: OperatorName, order: Node, syntax?: Syntax): void {
  if (order.kind !== 'number') return
  const { value } = order
  const outside = (range: string, cure: string): LefflerError =>
    fault(`the order ${value.toFraction()} of ${name} is outside ${range}; ${cure}`, syntax)
  if (signOf(value) < 0) throw outside('[0, inf)', 'fracint is the integral, and caputo or rl the derivative')
  if ((name === 'cf' || name === 'abc') && value.gte(1)) throw outside('[0, 1)', 'use caputo or diff')
  if (name === 'riesz' && value.gt(2)) throw outside('[0, 2]', 'apply riesz to a whole derivative')
}

function readOrderAt(syntax: Syntax | undefined): OrderAt {
  if (!syntax) return 'current'
  if (syntax.kind === 'name' && (syntax.name === 'lag' || syntax.name === 'past' || syntax.name === 'current'))
    return syntax.name
  throw fault('this is not a kind of variable order; write order = lag or order = past', syntax)
}
