import type { Assumptions } from '../algebra/assumptions.js'
import { areAlike, collect } from '../algebra/expand.js'
import type { Node, PowerNode, ProductNode, SumNode } from '../node.js'
import {
  asPower,
  div,
  E,
  factorsOf,
  HALF,
  ifDefined,
  isZero,
  mul,
  ONE,
  pow,
  productOf,
  sub,
  sumOf,
  sym,
  TWO,
  termsOf,
  wholeValue,
  ZERO,
} from '../tree/arithmetic.js'
import { unknown } from '../tree/operators.js'
import { replace } from '../tree/rebuild.js'
import { dependsOn, freeSymbols } from '../tree/search.js'
import { children, equal } from '../tree/structure.js'
import { substitute, substituteUnknowns } from '../tree/substitute.js'

/** The values of wildcards. */
export type Bindings = ReadonlyMap<string, Node>

/** A match, and for a sum or a product the terms or factors that it left over. */
interface Match {
  readonly bindings: Bindings
  readonly rest: readonly Node[]
}

/** The wildcard for the variable, and those that hold it. */
export const VARIABLE = 't'
const FUNCTION_WILDCARDS = ['f', 'h', 'F', 'H']

/** Sums and products are matched alike. */
const GROUPS = {
  sum: { partsOf: termsOf, join: sumOf, remove: sub, neutral: ZERO },
  product: { partsOf: factorsOf, join: productOf, remove: div, neutral: ONE },
}

const isBound = (pattern: Node, bindings: Bindings): boolean =>
  [...freeSymbols(pattern)].every((name) => bindings.has(name))

function variableOf(bindings: Bindings): string | undefined {
  const variable = bindings.get(VARIABLE)
  return variable?.kind === 'symbol' ? variable.name : undefined
}

/** The pattern with its wildcards filled in. An operator in it acts on the variable of a function wildcard. */
export function instantiate(pattern: Node, bindings: Bindings): Node {
  const variable = variableOf(bindings)
  const functions = FUNCTION_WILDCARDS.filter((name) => bindings.has(name) && dependsOn(pattern, name))
  if (!variable || functions.length === 0) return substitute(pattern, bindings)
  // As calls f(t) of unspecified functions, they follow t wherever it is bound or renamed.
  const asCall = (node: Node): Node | undefined =>
    node.kind === 'symbol' && functions.includes(node.name)
      ? unknown(`#${node.name}`, [variable], { args: [sym(VARIABLE)] })
      : undefined
  const formulas = new Map(functions.map((name) => [`#${name}`, bindings.get(name) as Node]))
  return substituteUnknowns(substitute(replace(pattern, asCall), bindings), formulas)
}

/** The same, unless that divides by zero. */
export const fill = (pattern: Node, bindings: Bindings): Node | undefined =>
  ifDefined(() => instantiate(pattern, bindings))

/** The parts that say the most are matched first. */
const rank = (part: Node): number =>
  part.kind === 'symbol' ? 0 : part.kind === 'power' && part.base.kind === 'symbol' ? 1 : 2

/** Matches up to the order of terms and factors, and solves for a lone wildcard: n + 1/2 matches 7/2 with n = 3. */
export class Matcher {
  constructor(private readonly assumptions: Assumptions) {}

  /** Every way in which a rule's left side fits the subject, or some of its terms or factors. */
  *matches(pattern: Node, subject: Node, bindings: Bindings, isWhole: boolean): Generator<Match> {
    if (isWhole || (pattern.kind !== 'sum' && pattern.kind !== 'product'))
      for (const found of this.match(pattern, subject, bindings)) yield { bindings: found, rest: [] }
    else if (subject.kind === pattern.kind) yield* this.among(children(pattern), children(subject), bindings)
  }

  /** Each pattern takes one of the parts. */
  private *among(patterns: readonly Node[], parts: readonly Node[], bindings: Bindings): Generator<Match> {
    if (patterns.length === 0) return yield { bindings, rest: parts }
    const [first, ...others] = patterns.toSorted((a, b) => rank(b) - rank(a))
    const filled = isBound(first, bindings) ? fill(first, bindings) : undefined
    for (const [k, part] of parts.entries()) {
      const found = filled ? (equal(filled, part) ? [bindings] : []) : this.match(first, part, bindings)
      for (const each of found) yield* this.among(others, parts.toSpliced(k, 1), each)
    }
  }

  private *match(pattern: Node, subject: Node, bindings: Bindings): Generator<Bindings> {
    if (!('variable' in pattern) && isBound(pattern, bindings)) {
      const filled = fill(pattern, bindings)
      if (filled && areAlike(filled, subject)) yield bindings
    } else if (pattern.kind === 'symbol') {
      const variable = variableOf(bindings)
      const fits = !variable || FUNCTION_WILDCARDS.includes(pattern.name) === dependsOn(subject, variable)
      if (fits) yield new Map(bindings).set(pattern.name, subject)
    } else if (pattern.kind === 'sum' || pattern.kind === 'product') {
      yield* this.matchGroup(pattern.kind, children(pattern), subject, bindings)
    } else if (pattern.kind === 'power') yield* this.matchPower(pattern, subject, bindings)
    else if (pattern.kind === subject.kind && nameOf(pattern) === nameOf(subject)) {
      const inner =
        'variable' in pattern && 'variable' in subject
          ? new Map(bindings).set(pattern.variable, sym(subject.variable))
          : bindings
      yield* this.matchAll(children(pattern), children(subject), inner)
    }
  }

  private *matchAll(patterns: readonly Node[], subjects: readonly Node[], bindings: Bindings): Generator<Bindings> {
    if (patterns.length === 0) return yield bindings
    for (const found of this.match(patterns[0], subjects[0], bindings))
      yield* this.matchAll(patterns.slice(1), subjects.slice(1), found)
  }

  private *matchPower({ base, exponent }: PowerNode, subject: Node, bindings: Bindings): Generator<Bindings> {
    if (isBound(base, bindings) && base.kind !== 'number') {
      const parts =
        equal(subject, ONE) && !equal(base, E)
          ? { base: fill(base, bindings) ?? ONE, exponent: ZERO }
          : asPower(subject)
      yield* this.matchAll([base, exponent], [parts.base, parts.exponent], bindings)
    } else if (base.kind === 'symbol' && equal(exponent, TWO)) {
      const root = this.squareRoot(subject)
      if (root) yield* this.match(base, root, bindings)
    } else if (subject.kind === 'power')
      yield* this.matchAll([base, exponent], [subject.base, subject.exponent], bindings)
  }

  /** A square root that is real if the symbols are: 2 x for 4 x^2, and sqrt(t) for t only if t >= 0. */
  private squareRoot(node: Node): Node | undefined {
    const roots = factorsOf(node).map((factor) => {
      const { base, exponent } = asPower(factor)
      const half = mul(HALF, exponent)
      return wholeValue(half) !== undefined || this.assumptions.sign(base) > 0 ? pow(base, half) : undefined
    })
    return roots.every((root) => root !== undefined) ? productOf(roots) : undefined
  }

  private *matchGroup(
    kind: (SumNode | ProductNode)['kind'],
    patterns: readonly Node[],
    whole: Node,
    bindings: Bindings,
  ): Generator<Bindings> {
    const { partsOf, join, remove, neutral } = GROUPS[kind]
    const known = fill(join(patterns.filter((part) => isBound(part, bindings))), bindings)
    if (!known || (kind === 'product' && isZero(known))) return
    const open = patterns.filter((part) => !isBound(part, bindings)).sort((a, b) => rank(b) - rank(a))
    const subject = remove(gathered(whole, bindings), known)
    if (open.length < 2) return yield* this.match(open[0] ?? neutral, subject, bindings)
    const [first, ...others] = open
    const parts = partsOf(gathered(subject, bindings))
    // A power of the variable may be absent: t^p exp(c t) matches exp(t).
    const mayBeAbsent =
      kind === 'product' && first.kind === 'power' && first.base.kind === 'symbol' && bindings.has(first.base.name)
    if (rank(first) === 0 && parts.length < 2) return
    for (const [k, part] of (mayBeAbsent ? [...parts, ONE] : parts).entries())
      for (const found of this.match(first, part, bindings))
        yield* this.matchGroup(kind, others, join(parts.toSpliced(k, 1)), found)
  }
}

const nameOf = (node: Node): string => ('name' in node ? node.name : '')

/** a t + b t as (a + b) t, which c t can match. */
function gathered(node: Node, bindings: Bindings): Node {
  const variable = variableOf(bindings)
  if (!variable || node.kind !== 'sum') return node
  return sumOf(collect(node, variable).map(({ coefficient, kernel }) => mul(coefficient, kernel)))
}
