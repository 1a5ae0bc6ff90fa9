import { FUNCTION_HEADS, OPERATOR_HEADS } from '../../../latex/functions.js'
import type { Scope } from '../reading/scope.js'
import type { Syntax, SyntaxOf } from '../syntax.js'
import type { Piece, Printer } from './latex.js'
import { bracketed, nameToLatex, subscript } from './latex-names.js'

type Call = SyntaxOf<'call'>

export const isUsersFunction = (name: string, scope: Scope): boolean =>
  scope.unknowns.has(name) || scope.function(name) !== undefined

export function printCall(syntax: Call, printer: Printer): Piece {
  const { name, args } = syntax
  if (isUsersFunction(name, printer.scope)) return applied(nameToLatex(name), args, printer)
  return printNotation(syntax, printer) ?? applied(FUNCTION_HEADS.get(name) ?? nameToLatex(name), args, printer)
}

/** sin(x)^2 as \sin^{2}(x). */
export function printPowerOfCall(base: Syntax, exponent: Syntax, printer: Printer): string | undefined {
  if (base.kind !== 'call' || !/^(sin|cos|tan)h?$/.test(base.name) || isUsersFunction(base.name, printer.scope))
    return undefined
  if (exponent.kind !== 'number' || !/^\d+$/.test(exponent.text)) return undefined
  return applied(`${FUNCTION_HEADS.get(base.name)}^{${exponent.text}}`, base.args, printer).latex
}

function applied(head: string, args: readonly Syntax[], printer: Printer): Piece {
  const list = printer.arguments(args)
  return { latex: head + (list.startsWith('\\left') ? '\\!' : '') + list, shape: 'atom', invitesCall: true }
}

/** The built-ins that have a notation of their own. */
function printNotation(syntax: Call, printer: Printer): Piece | undefined {
  const { name, args } = syntax
  const full = (k: number): string => printer.print(args[k]).latex
  const small = (k: number): string => printer.small(args[k])
  const body = (): string => printer.bare(args[0], 'atom', 'name', 'tight', 'open', 'product')
  switch (name) {
    case 'sqrt':
      return { latex: `\\sqrt{${full(0)}}`, shape: 'tight' }
    case 'exp':
      return printExponential(args[0], printer)
    case 'abs':
      return { latex: `\\left|${full(0)}\\right|`, shape: 'atom' }
    case 'factorial':
      return { latex: `${printer.bare(args[0], 'atom', 'name')}!`, shape: 'tight' }
    case 'binomial':
      return { latex: `\\binom{${full(0)}}{${full(1)}}`, shape: 'atom' }
    case 'polygamma':
      return applied(`\\psi^{(${small(0)})}`, args.slice(1), printer)
    case 'ml': {
      const [alpha, beta, gamma] = args.slice(0, -1).map((arg) => printer.small(arg))
      return applied(`E_{${beta ? `${alpha},${beta}` : alpha}}${gamma ? `^{${gamma}}` : ''}`, args.slice(-1), printer)
    }
    case 'fuzzy':
      return { latex: bracketed(`${full(0)}, ${full(1)}`, '[', ']'), shape: 'atom' }
    case 'piecewise':
      return { latex: printCases(args.map((arg) => printer.print(arg).latex)), shape: 'open' }
    case 'sum':
      return { latex: `\\sum_{${small(1)}=${small(2)}}^{${small(3)}} ${body()}`, shape: 'open' }
    case 'integral':
      return { latex: `\\int_{${small(2)}}^{${small(3)}} ${body()} \\,\\mathrm{d}${full(1)}`, shape: 'open' }
    case 'laplace':
    case 'ilaplace': {
      const head = `\\mathcal{L}${name === 'ilaplace' ? '^{-1}' : ''}_{${small(1)} \\to ${small(2)}}`
      return { latex: head + bracketed(full(0), '\\{', '\\}'), shape: 'tight' }
    }
    case 'diff':
      return printDerivative(syntax, printer)
    case 'riesz':
      return printRiesz(syntax, printer)
    default:
      return printOperator(syntax, printer)
  }
}

/** e^{x}, unless the exponent is tall or the problem has an e of its own. */
function printExponential(exponent: Syntax, printer: Printer): Piece | undefined {
  const { scope } = printer
  const raised = printer.small(exponent)
  const isTaken = scope.definedNames.includes('e') || scope.unknowns.has('e') || scope.variables.includes('e')
  return isTaken || /\\(frac|left|begin)/.test(raised) ? undefined : { latex: `e^{${raised}}`, shape: 'tight' }
}

function printCases(parts: readonly string[]): string {
  const rows = parts.flatMap((condition, k) =>
    k % 2 === 0 && k + 1 < parts.length ? [`${parts[k + 1]} & ${condition}`] : [],
  )
  return `\\begin{cases} ${[...rows, `${parts.at(-1)} & \\text{otherwise}`].join(' \\\\ ')} \\end{cases}`
}

/** A name or an unknown goes above the line; anything else follows in brackets. */
function printFraction(top: string, bottom: string, operand: Syntax, printer: Printer): Piece {
  const { latex } = printer.print(operand)
  const isPlain =
    operand.kind === 'name' || (operand.kind === 'call' && latex.startsWith(`${nameToLatex(operand.name)}(`))
  if (isPlain) return { latex: `\\frac{${top} ${latex}}{${bottom}}`, shape: 'tight', invitesCall: true }
  return { latex: `\\frac{${top}}{${bottom}} ${bracketed(latex)}`, shape: 'open' }
}

function printDerivative({ args: [operand, variable, order] }: Call, printer: Printer): Piece {
  const { variables, isOpen } = printer.scope
  const isPartial = isOpen ? operand.kind === 'call' && operand.args.length > 1 : variables.length > 1
  const letter = isPartial ? '\\partial' : '\\mathrm{d}'
  const raised = order ? `^{${printer.small(order)}}` : ''
  return printFraction(letter + raised, `${letter} ${printer.print(variable).latex}${raised}`, operand, printer)
}

/** Terminals that were typed stand below the bars, with an end left empty if it was not. */
function printRiesz({ args: [operand, variable, order], options }: Call, printer: Printer): Piece {
  const raised = `^{${printer.small(order)}}`
  const ends = [options.get('from'), options.get('to')].map((end) => (end ? printer.small(end) : ''))
  const interval = options.size > 0 ? `_{[${ends.join(',')}]}` : ''
  return printFraction(
    `\\partial${raised}`,
    `\\partial |${printer.print(variable).latex}|${interval}${raised}`,
    operand,
    printer,
  )
}

function printOperator({ name, args, options }: Call, printer: Printer): Piece | undefined {
  const head = OPERATOR_HEADS.get(name)
  if (!head) return undefined
  const [terminal, scale, weight] = [
    options.get('from') ?? options.get('to'),
    options.get('scale'),
    options.get('weight'),
  ].map((option) => option && printer.small(option))
  const variable = printer.small(args[1])
  const orderAt = options.get('order')
  const left = (terminal ? `_{${terminal}}` : '') + (head.tag ? `^{${head.tag}}` : '')
  const change = scale || weight ? `;[${scale ?? variable},${weight ?? '1'}]` : ''
  const order = printer.small(args[2]) + (orderAt?.kind === 'name' ? `;\\mathrm{${orderAt.name}}` : '')
  const symbol = `${left ? `{}${left}\\!` : ''}${head.letter}${subscript(variable + head.side + change)}^{${order}}`
  const operand = printer.print(args[0])
  // A derivative or another operator needs no brackets; a power does, or D y^2 would have two readings.
  const isBare =
    ['atom', 'name'].includes(operand.shape) ||
    (args[0].kind !== 'power' && operand.shape === 'tight' && operand.invitesCall)
  return { latex: `${symbol} ${isBare ? operand.latex : bracketed(operand.latex)}`, shape: 'open' }
}
