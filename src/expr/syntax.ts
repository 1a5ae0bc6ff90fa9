import type { Span } from '../error.js'
import type { Side } from './node.js'

/**
 * An expression as it is written. The parser makes it, `resolve` gives it a meaning, `arrange` lays out a
 * canonical node in the same shape, and both printers print it. Brackets are implied by the nesting.
 */
export type Syntax = { readonly span?: Span } & (
  | { readonly kind: 'number'; readonly text: string }
  | { readonly kind: 'name'; readonly name: string }
  /** A lone negative term is a sum too. */
  | { readonly kind: 'sum'; readonly terms: readonly Term[] }
  | { readonly kind: 'product'; readonly factors: readonly Factor[] }
  | { readonly kind: 'power'; readonly base: Syntax; readonly exponent: Syntax }
  | { readonly kind: 'call'; readonly name: string; readonly args: readonly Syntax[]; readonly options: Options }
  | { readonly kind: 'prime'; readonly operand: Syntax; readonly count: number }
  /** D^alpha y */
  | { readonly kind: 'shorthand'; readonly order: Syntax; readonly operand: Syntax }
  /** y'(0), diff(u, x)(1, t) */
  | { readonly kind: 'at'; readonly operand: Syntax; readonly args: readonly Syntax[] }
  /** u|_{x=0} */
  | { readonly kind: 'restriction'; readonly operand: Syntax; readonly variable: string; readonly point: Syntax }
  /** The argument in u(1/2+). */
  | { readonly kind: 'sided'; readonly point: Syntax; readonly side: Side }
  | { readonly kind: 'compare'; readonly operands: readonly Syntax[]; readonly relations: readonly Relation[] }
)

export type SyntaxOf<Kind extends Syntax['kind']> = Extract<Syntax, { kind: Kind }>

export interface Term {
  readonly negative: boolean
  readonly term: Syntax
}

export interface Factor {
  readonly divides: boolean
  readonly factor: Syntax
}

export type Options = ReadonlyMap<string, Syntax>

export type Relation = '<' | '<=' | '>' | '>='

export const nameSyntax = (name: string): Syntax => ({ kind: 'name', name })

export const numberSyntax = (value: string | number | bigint): Syntax => ({ kind: 'number', text: String(value) })

export const negated = (term: Syntax): Syntax => ({ kind: 'sum', terms: [{ negative: true, term }] })

export function callSyntax(name: string, args: readonly Syntax[], options: Options = new Map()): Syntax {
  return { kind: 'call', name, args, options }
}

/** A lone factor stands for itself. */
export const productSyntax = (factors: readonly Factor[], span?: Span): Syntax =>
  factors.length === 1 ? factors[0].factor : { kind: 'product', factors, span }

export function quotientSyntax(top: Syntax, bottom: Syntax): Syntax {
  return {
    kind: 'product',
    factors: [
      { divides: false, factor: top },
      { divides: true, factor: bottom },
    ],
  }
}

export function partsOf(syntax: Syntax): readonly Syntax[] {
  switch (syntax.kind) {
    case 'number':
    case 'name':
      return []
    case 'sum':
      return syntax.terms.map(({ term }) => term)
    case 'product':
      return syntax.factors.map(({ factor }) => factor)
    case 'power':
      return [syntax.base, syntax.exponent]
    case 'call':
      return [...syntax.args, ...syntax.options.values()]
    case 'prime':
      return [syntax.operand]
    case 'shorthand':
      return [syntax.order, syntax.operand]
    case 'at':
      return [syntax.operand, ...syntax.args]
    case 'restriction':
      return [syntax.operand, syntax.point]
    case 'sided':
      return [syntax.point]
    case 'compare':
      return syntax.operands
  }
}

/** The same syntax, with each of its parts changed. */
export function mapParts(syntax: Syntax, change: (part: Syntax) => Syntax): Syntax {
  switch (syntax.kind) {
    case 'number':
    case 'name':
      return syntax
    case 'sum':
      return { ...syntax, terms: syntax.terms.map(({ negative, term }) => ({ negative, term: change(term) })) }
    case 'product':
      return { ...syntax, factors: syntax.factors.map(({ divides, factor }) => ({ divides, factor: change(factor) })) }
    case 'power':
      return { ...syntax, base: change(syntax.base), exponent: change(syntax.exponent) }
    case 'call': {
      const options = new Map([...syntax.options].map(([name, value]) => [name, change(value)]))
      return { ...syntax, args: syntax.args.map(change), options }
    }
    case 'prime':
      return { ...syntax, operand: change(syntax.operand) }
    case 'shorthand':
      return { ...syntax, order: change(syntax.order), operand: change(syntax.operand) }
    case 'at':
      return { ...syntax, operand: change(syntax.operand), args: syntax.args.map(change) }
    case 'restriction':
      return { ...syntax, operand: change(syntax.operand), point: change(syntax.point) }
    case 'sided':
      return { ...syntax, point: change(syntax.point) }
    case 'compare':
      return { ...syntax, operands: syntax.operands.map(change) }
  }
}

/** Every part, the whole first, in the order of the text. */
export function allParts(syntax: Syntax, found: Syntax[] = []): Syntax[] {
  found.push(syntax)
  for (const part of partsOf(syntax)) allParts(part, found)
  return found
}

/** The name, if this is a name or a call. */
export function headOf(syntax: Syntax): string | undefined {
  return syntax.kind === 'name' || syntax.kind === 'call' ? syntax.name : undefined
}
