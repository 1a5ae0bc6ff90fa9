import { RELATIONS } from '../../../latex/symbols.js'
import type { Node } from '../node.js'
import { OPEN_SCOPE, type Scope, shorthandVariable } from '../reading/scope.js'
import { callSyntax, type Factor, nameSyntax, type Syntax, type SyntaxOf } from '../syntax.js'
import { arrange } from './arrange.js'
import { isUsersFunction, printCall, printPowerOfCall } from './latex-calls.js'
import { bracketed, nameToLatex } from './latex-names.js'

/** The node as LaTeX for math mode. It needs amsmath, and nothing else. */
export const toLatex = (node: Node): string => syntaxToLatex(arrange(node))

export function syntaxToLatex(syntax: Syntax, scope: Scope = OPEN_SCOPE): string {
  return new Printer(scope, false).print(syntax).latex
}

/**
 * How a piece behaves beside others.
 * - `atom` needs no brackets anywhere; a `name` neither, but a bracket after it would look like a call.
 * - `tight` needs them only under an exponent.
 * - `open` reaches to the right, as an operator does, so it needs them before a further factor.
 */
export type Shape = 'atom' | 'name' | 'tight' | 'open' | 'product' | 'sum'

export interface Piece {
  readonly latex: string
  readonly shape: Shape
  /** True if a bracket straight after it would read as its argument. */
  readonly invitesCall?: boolean
}

export class Printer {
  constructor(
    readonly scope: Scope,
    /** True in an exponent or a subscript, where a quotient takes a slash. */
    readonly isSmall: boolean,
  ) {}

  small(syntax: Syntax): string {
    return new Printer(this.scope, true).print(syntax).latex
  }

  /** `syntax`, in brackets unless it has one of `shapes`. */
  bare(syntax: Syntax, ...shapes: Shape[]): string {
    const { latex, shape } = this.print(syntax)
    return shapes.includes(shape) ? latex : bracketed(latex)
  }

  /** A list of arguments, in brackets. A plain fraction among them takes a slash: u(1/2). */
  arguments(args: readonly Syntax[]): string {
    return bracketed(args.map((arg) => (isPlainFraction(arg) ? this.small(arg) : this.print(arg).latex)).join(', '))
  }

  print(syntax: Syntax): Piece {
    switch (syntax.kind) {
      case 'number':
        return printNumber(syntax.text)
      case 'name':
        return { latex: nameToLatex(syntax.name), shape: 'name', invitesCall: syntax.name !== 'pi' }
      case 'sum':
        return { latex: this.terms(syntax).join(' '), shape: 'sum' }
      case 'product':
        return this.product(syntax.factors)
      case 'power':
        return { latex: this.power(syntax), shape: 'tight', invitesCall: isCallable(syntax.base, this.scope) }
      case 'call':
        return printCall(syntax, this)
      case 'prime':
        return {
          latex: this.bare(syntax.operand, 'name') + "'".repeat(syntax.count),
          shape: 'tight',
          invitesCall: true,
        }
      case 'shorthand':
        return this.print(
          callSyntax('caputo', [syntax.operand, nameSyntax(shorthandVariable(this.scope.variables)), syntax.order]),
        )
      case 'at': {
        const { latex, shape } = this.print(syntax.operand)
        // Straight after dy(t)/dt, a bracket would be a factor.
        const hasPoint = syntax.operand.kind === 'call' && syntax.operand.args[0].kind === 'call'
        const operand = shape === 'open' || hasPoint ? bracketed(latex, '[', ']') : latex
        return {
          latex: operand + this.arguments(syntax.args),
          shape: syntax.operand.kind === 'prime' ? 'atom' : 'tight',
          invitesCall: true,
        }
      }
      case 'restriction': {
        const operand = this.bare(syntax.operand, 'atom', 'name', 'tight', 'open', 'product')
        const place = `${nameToLatex(syntax.variable)}=${this.small(syntax.point)}`
        return { latex: `\\left.${operand}\\right|_{${place}}`, shape: 'open' }
      }
      case 'sided':
        return { latex: `{${this.small(syntax.point)}}^{${syntax.side > 0 ? '+' : '-'}}`, shape: 'atom' }
      case 'compare': {
        const operands = syntax.operands.map((operand) =>
          operand.kind === 'compare' ? this.bare(operand) : this.print(operand).latex,
        )
        return {
          latex: operands.reduce((chain, operand, k) => `${chain} ${RELATIONS[syntax.relations[k - 1]]} ${operand}`),
          shape: 'sum',
        }
      }
    }
  }

  /** Each term with its sign, so that a caller can break a long sum across lines. */
  terms({ terms }: SyntaxOf<'sum'>): string[] {
    return terms.map(({ negative, term }, k) => {
      const sign = k > 0 ? (negative ? '- ' : '+ ') : negative ? '-' : ''
      return sign + this.bare(term, 'atom', 'name', 'tight', 'open', 'product')
    })
  }

  private power({ base, exponent }: SyntaxOf<'power'>): string {
    const raised = `^{${this.small(exponent)}}`
    // A plain D with an exponent would be the derivative.
    if (base.kind === 'name' && base.name === 'D') return `\\mathit{D}${raised}`
    return printPowerOfCall(base, exponent, this) ?? this.bare(base, 'atom', 'name') + raised
  }

  /** Each division takes all that stands before it, back to the last division, as its numerator. */
  private product(factors: readonly Factor[]): Piece {
    const pieces: Piece[] = []
    let [above, below]: Syntax[][] = [[], []]
    const flush = (isOnlyGroup: boolean): void => {
      if (below.length === 0) pieces.push(...above.map((factor) => this.print(factor)))
      else pieces.push(this.quotient(above, below, isOnlyGroup))
      above = []
      below = []
    }
    for (const { divides, factor } of factors) {
      if (!divides && below.length > 0) flush(false)
      ;(divides ? below : above).push(factor)
    }
    flush(pieces.length === 0)
    return juxtapose(pieces)
  }

  private quotient(above: readonly Syntax[], below: readonly Syntax[], standsAlone: boolean): Piece {
    const [top, bottom] = [above, below].map((side) => juxtapose(side.map((factor) => this.print(factor))))
    const takesSlash =
      this.isSmall && standsAlone && ['atom', 'name'].includes(bottom.shape) && !['sum', 'open'].includes(top.shape)
    if (takesSlash) return { latex: `${top.latex}/${bottom.latex}`, shape: 'open' }
    return { latex: `\\frac{${top.latex}}{${bottom.latex}}`, shape: 'tight' }
  }
}

/** y^2 before a bracket would read as the square of a call. */
function isCallable(base: Syntax, scope: Scope): boolean {
  return base.kind === 'prime' || (base.kind === 'name' && isUsersFunction(base.name, scope))
}

function printNumber(text: string): Piece {
  const [mantissa, exponent] = text.toLowerCase().split('e')
  if (exponent === undefined) return { latex: text, shape: 'atom' }
  const power = `10^{${Number(exponent)}}`
  return mantissa === '1'
    ? { latex: power, shape: 'tight' }
    : { latex: `${mantissa} \\times ${power}`, shape: 'product' }
}

function isPlainFraction(syntax: Syntax): boolean {
  return syntax.kind === 'product' && syntax.factors.every(({ factor }) => factor.kind === 'number')
}

/** Factors side by side, with a dot only where they would read as a call, one number or a mixed fraction. */
function juxtapose(pieces: readonly Piece[]): Piece {
  if (pieces.length === 1) return pieces[0]
  const closed = pieces.map((piece, k): Piece => {
    const needsBrackets = piece.shape === 'sum' || (piece.shape === 'open' && k < pieces.length - 1)
    return needsBrackets ? { latex: bracketed(piece.latex), shape: 'atom', invitesCall: piece.shape === 'open' } : piece
  })
  const joined = closed.map(({ latex }, k) => (k === 0 ? latex : gapBetween(closed[k - 1], latex) + latex))
  const last = closed[closed.length - 1]
  return { latex: joined.join(''), shape: last.shape === 'open' ? 'open' : 'product', invitesCall: last.invitesCall }
}

function gapBetween({ latex, invitesCall }: Piece, next: string): string {
  const looksLikeCall = invitesCall && /^(\\left)?[([]/.test(next)
  const looksLikeNumber = /^\d/.test(next) || (/\d$/.test(latex) && /^\\frac\{\d/.test(next))
  if (looksLikeCall || looksLikeNumber) return ' \\cdot '
  // A thin space keeps a word, or an operator's left superscript, from clinging to its neighbour.
  return /^(\{\}|\\mathit)/.test(next) || /\\mathit\{[^}]*\}$/.test(latex) ? ' \\, ' : ' '
}
