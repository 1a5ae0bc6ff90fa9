/**
 * Formulas with subscripts, written once for text and for LaTeX. A template is in the language's own notation, with
 * spaces only round its relations: `H(n) = h^a*sum(w(n-j)*x(j),j,1,n-1)`. A name in it takes its binding, or else is
 * a letter of the scheme, and a call of a letter is an entry of a sequence. A function of
 * a sequence is applied as `of(P(k),x)`. A part that holds only nodes is worked out.
 */
import { RELATIONS } from '../../../latex/symbols.js'
import type { Node, SymbolNode } from '../../expr/node.js'
import { arrange } from '../../expr/printing/arrange.js'
import { Printer } from '../../expr/printing/latex.js'
import { nameToLatex } from '../../expr/printing/latex-names.js'
import { syntaxToText } from '../../expr/printing/text.js'
import { BUILT_INS } from '../../expr/reading/built-ins.js'
import { readSyntax } from '../../expr/reading/read.js'
import { resolve } from '../../expr/reading/resolve.js'
import { OPEN_SCOPE } from '../../expr/reading/scope.js'
import { allParts, mapParts, nameSyntax, type Syntax } from '../../expr/syntax.js'
import { mul, num, ONE, PI, sym } from '../../expr/tree/arithmetic.js'
import { substitute } from '../../expr/tree/substitute.js'
import type { Problem } from '../../problem/problem.js'
import { type Formula, numberFormula } from '../formula.js'
import type { Block, Line } from './page.js'

/** A formula that is bound to a name is set as it stands, and a call of it is an entry of a sequence. */
export type Bindings = Readonly<Record<string, Node | Formula>>

const SIGNS: Readonly<Record<string, string>> = { ...RELATIONS, '=': '=', '~': '\\approx' }
const RELATION = / (=|~|<=?|>=?) /
/** Calls that are no sequences, and names that are no letters. */
const FIXED_NAMES = ['zeta', 'O', 'inf', 'pi']
const DIGITS = 10
const SPELLINGS: Readonly<Record<string, string>> = { phi: '\\varphi', ell: '\\ell' }
const SPARE_LETTERS: Readonly<Record<string, string>> = { h: 'tau', k: 'ell' }

export const plainName = (name: string): Formula => ({ text: name, latex: nameToLatex(name) })

/** A further subscript joins those that the base has. */
export function subscripted({ text, latex }: Formula, index: Formula): Formula {
  const [, stem, earlier] = /^([^_]*)_\{(.*)\}$/.exec(latex) ?? [latex, latex.includes('_') ? `{${latex}}` : latex]
  return {
    text: `${text}_${/^\w+$/.test(index.text) ? index.text : `(${index.text.replaceAll(' ', '')})`}`,
    latex: `${stem}_{${earlier ? `${earlier},` : ''}${index.latex}}`,
  }
}

export function accented({ text, latex }: Formula, accent: 'hat' | 'tilde'): Formula {
  return { text: `${text}_${accent}`, latex: latex.replace(/^[^_^]+/, (stem) => `\\${accent}{${stem}}`) }
}

/** One of several of its kind. */
export function numbered({ text, latex }: Formula, index: number, count: number): Formula {
  return count > 1 ? { text: `${text}${index + 1}`, latex: `${latex}^{(${index + 1})}` } : { text, latex }
}

export function applied(head: Formula, args: readonly Formula[]): Formula {
  const { text, latex } = listed(args)
  return { text: `${head.text}(${text})`, latex: `${head.latex}(${latex})` }
}

/** The short fraction, or such a multiple of pi, that a double was before rounding, if it was one. */
export function exactNumber(value: number): Node | undefined {
  for (const [size, unit] of [
    [1, ONE],
    [Math.PI, PI],
  ] as const)
    for (let d = 1; d <= 1000; d++) {
      const top = (value * d) / size
      if (Math.abs(top - Math.round(top)) <= 1e-12 * Math.abs(top)) return mul(num(Math.round(top), d), unit)
    }
  return undefined
}

export function listed(items: readonly Formula[], separator = ', '): Formula {
  return {
    text: items.map(({ text }) => text).join(separator),
    latex: items.map(({ latex }) => latex).join(separator),
  }
}

export class Notation {
  /** The length of a step. */
  readonly h: SymbolNode
  private readonly taken: ReadonlySet<string>
  /** By the number in the name of its symbol. */
  private readonly spellings: Formula[] = []
  private readonly symbols = new Map<string, SymbolNode>()

  constructor({ unknowns, variables, scope, symbols }: Problem) {
    this.taken = new Set([...unknowns, ...variables.map(({ name }) => name), ...scope.definedNames, ...symbols.keys()])
    this.h = this.symbol(this.letter('h'), 0)
  }

  /** A letter of the scheme's own. If the problem has the same one, it gives way to a spare or takes a hat. */
  letter(name: string): Formula {
    const plain = { text: name, latex: SPELLINGS[name] ?? nameToLatex(name) }
    if (!this.taken.has(name)) return plain
    return Object.hasOwn(SPARE_LETTERS, name) ? this.letter(SPARE_LETTERS[name]) : accented(plain, 'hat')
  }

  /** A symbol that prints as `spelling`. In a product it follows the user's constants, and symbols of lower `rank`. */
  symbol(spelling: Formula, rank = 2): SymbolNode {
    const key = `${spelling.text} ${spelling.latex}`
    const symbol =
      this.symbols.get(key) ?? sym(`~${rank}#${String(this.spellings.push(spelling) - 1).padStart(6, '0')}`)
    this.symbols.set(key, symbol)
    return symbol
  }

  /** The entry of a sequence at an index such as `n-1`. */
  entry(base: Formula, index: string, rank?: number): SymbolNode {
    return this.symbol(subscripted(base, this.formula(index)), rank)
  }

  show(node: Node): Formula {
    return this.print(arrange(node))
  }

  number(value: number): Formula {
    const exact = exactNumber(value)
    return exact ? this.print(arrange(exact), true) : numberFormula(value, DIGITS)
  }

  /** An exponent that is to stay one, even if it is negative or 1/2. */
  exponent(node: Node): Formula {
    const { text, latex } = this.print(arrange(node), true)
    return { text: /^\w+$/.test(text) ? text : `(${text})`, latex }
  }

  formula(template: string, bindings: Bindings = {}): Formula {
    const { text, latex } = this.line(template, bindings)
    return { text, latex }
  }

  /** After a semicolon come the conditions under which it holds. */
  line(template: string, bindings: Bindings = {}): Line {
    const [main, ...conditions] = template.split('; ')
    const pieces = main
      .split(RELATION)
      .map((piece, k) =>
        k % 2 === 0 ? this.print(this.bound(readSyntax(piece), bindings)) : { text: piece, latex: SIGNS[piece] },
      )
    const after = conditions.map((condition) => this.formula(condition, bindings))
    const text = [listed(pieces, ' '), ...after].map((part) => part.text).join(',  ')
    const latex = [listed(pieces, ' '), ...after].map((part) => part.latex).join(', \\quad ')
    return { text, latex, left: pieces[0].latex }
  }

  /** Templates stand between dollar signs. */
  prose(sentences: string, bindings: Bindings = {}): Block {
    const parts = sentences.split('$').map((part, k) => (k % 2 === 0 ? part : this.formula(part, bindings)))
    return { kind: 'prose', parts: parts.filter((part) => part !== '') }
  }

  private bound(syntax: Syntax, given: Bindings): Syntax {
    const bindings: Bindings = { h: this.h, ...given }
    const nodes = new Map(Object.entries(bindings).flatMap(([name, value]) => ('kind' in value ? [[name, value]] : [])))
    const isWorkedOut = (part: Syntax): boolean =>
      part.kind === 'name' ? nodes.has(part.name) : part.kind !== 'call' || part.name === 'gamma'
    const spelled = (formula: Formula): Syntax => nameSyntax(this.symbol(formula).name)
    const baseOf = (name: string): Formula => {
      const value = Object.hasOwn(bindings, name) ? bindings[name] : this.letter(name)
      return 'kind' in value ? this.show(value) : value
    }
    const visit = (part: Syntax): Syntax => {
      if (part.kind === 'name' && nodes.has(part.name)) return arrange(nodes.get(part.name) as Node)
      if (allParts(part).every(isWorkedOut)) return arrange(substitute(resolve(part, OPEN_SCOPE), nodes))
      if (part.kind === 'name') return FIXED_NAMES.includes(part.name) ? part : spelled(baseOf(part.name))
      if (part.kind === 'call' && part.name === 'of')
        return { kind: 'at', operand: visit(part.args[0]), args: part.args.slice(1).map(visit) }
      if (part.kind !== 'call' || BUILT_INS.has(part.name) || FIXED_NAMES.includes(part.name))
        return tidied(mapParts(part, visit))
      const indices = part.args.map((index) => this.print(visit(index), true))
      return spelled(subscripted(baseOf(part.name), listed(indices, ',')))
    }
    return visit(syntax)
  }

  private print(syntax: Syntax, isSmall = false): Formula {
    return {
      text: syntaxToText(syntax).replace(/~\d#(\d+)/g, (_, place) => this.spellings[Number(place)].text),
      latex: this.spelledOut(new Printer(OPEN_SCOPE, isSmall).print(syntax).latex),
    }
  }

  /** The printer takes our symbols for words, and so puts thin spaces and dots beside them. */
  private spelledOut(latex: string): string {
    return latex
      .replace(/ \\, (?=\\mathit\{~)|(?<=#\d+\}) \\(?:,|cdot) (?!\d)/g, ' ')
      .replace(/\\mathit\{~\d#(\d+)\}(\^?)/g, (_, place, raised) => {
        const { latex: spelling } = this.spellings[Number(place)]
        return raised && spelling.includes('^') ? `\\left(${spelling}\\right)^` : spelling + raised
      })
  }
}

/** Without the factors and exponents 1 and the terms 0 that bindings leave. */
function tidied(syntax: Syntax): Syntax {
  const is = (text: string, part: Syntax): boolean => part.kind === 'number' && part.text === text
  if (syntax.kind === 'power' && is('1', syntax.exponent)) return syntax.base
  if (syntax.kind === 'sum') {
    const terms = syntax.terms
      .flatMap((part) => (part.term.kind === 'sum' && !part.negative ? part.term.terms : [part]))
      .filter(({ term }) => !is('0', term))
    return terms.length === 1 && !terms[0].negative ? terms[0].term : { ...syntax, terms }
  }
  if (syntax.kind !== 'product') return syntax
  const factors = syntax.factors
    .flatMap((part, k) => (k === 0 && part.factor.kind === 'product' ? part.factor.factors : [part]))
    .filter(({ factor }, k, all) => !is('1', factor) || (k === 0 && all[1].divides))
  return factors.length === 1 ? factors[0].factor : { ...syntax, factors }
}
