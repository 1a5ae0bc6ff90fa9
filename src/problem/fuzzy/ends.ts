import { LefflerError, placed } from '../../error.js'
import { differentiate } from '../../expr/calculus/differentiate.js'
import type { Node } from '../../expr/node.js'
import { arrange } from '../../expr/printing/arrange.js'
import { BUILT_INS } from '../../expr/reading/built-ins.js'
import { resolve } from '../../expr/reading/resolve.js'
import type { Scope } from '../../expr/reading/scope.js'
import { allParts, headOf, nameSyntax, type Syntax, type SyntaxOf } from '../../expr/syntax.js'
import { asPower, E, factorsOf, isInfinite, MINUS_ONE, ONE, wholeValue, ZERO } from '../../expr/tree/arithmetic.js'
import { integral, unknown } from '../../expr/tree/operators.js'
import { replace } from '../../expr/tree/rebuild.js'
import { dependsOn, findAll, findCalls, freeSymbols } from '../../expr/tree/search.js'
import { equal } from '../../expr/tree/structure.js'
import { substitute, substituteUnknowns } from '../../expr/tree/substitute.js'
import { evaluate } from '../../expr/values/evaluate.js'
import { eachEnd, type Interval, isCrisp, negated, plus, raised, rangeOf, times } from './intervals.js'

export const ENDS = ['lower', 'upper'] as const

const holdsFuzzy = (node: Node): boolean => findCalls(node, 'fuzzy').length > 0

/** The range of each variable and bound variable, outermost first. */
type Ranges = readonly (readonly [name: string, from: Node, to: Node | undefined])[]

/** The two ends of an expression at one level, by interval arithmetic on it as it was typed: y - y is not 0. */
export function endsOf(syntax: Syntax, scope: Scope): Interval {
  const ranges = scope.variables.map(
    (name) => [name, scope.domain(name)?.from ?? ZERO, scope.domain(name)?.to] as const,
  )
  return new Ends(scope, ranges).of(syntax)
}

class Ends {
  constructor(
    private readonly scope: Scope,
    private readonly ranges: Ranges,
  ) {}

  of(syntax: Syntax): Interval {
    if (this.isFuzzy(syntax)) return placed(syntax.span, () => this.fuzzy(syntax))
    const node = this.read(syntax)
    return [node, node]
  }

  private read(syntax: Syntax, ...bound: string[]): Node {
    return resolve(syntax, this.scope, [...this.ranges.map(([name]) => name), ...bound])
  }

  private isFuzzy(syntax: Syntax): boolean {
    const { scope } = this
    return allParts(syntax).some((part) => {
      const name = headOf(part) ?? ''
      const body = (part.kind === 'name' ? scope.constant(name) : undefined) ?? scope.function(name)?.body
      return (
        scope.unknowns.has(name) ||
        (body ? holdsFuzzy(body) || body.holdsUnknown : name === 'fuzzy' || name === 'triangular')
      )
    })
  }

  private fuzzy(syntax: Syntax): Interval {
    switch (syntax.kind) {
      case 'sum':
        return syntax.terms
          .map(({ negative, term }) => (negative ? negated(this.of(term)) : this.of(term)))
          .reduce(plus)
      case 'product': {
        const factors = syntax.factors.map(({ divides, factor }) =>
          divides ? raised(this.of(factor), [MINUS_ONE, MINUS_ONE]) : this.of(factor),
        )
        // Crisp factors go first and together, so that their sign is asked for once.
        const sorted = factors.toSorted((a, b) => Number(isCrisp(b)) - Number(isCrisp(a)))
        return sorted.reduce((a, b) => times(a, b, (factor) => certainSign(factor, this.ranges)), [ONE, ONE])
      }
      case 'power':
        return raised(this.of(syntax.base), this.of(syntax.exponent))
      case 'call':
        return this.isBuiltIn(syntax.name) ? this.builtIn(syntax) : this.leaf(syntax)
      case 'compare':
        throw new LefflerError('unsupported', 'it compares fuzzy values')
      default:
        return this.leaf(syntax)
    }
  }

  private isBuiltIn(name: string): boolean {
    const isUsers = this.scope.unknowns.has(name) || this.scope.function(name) !== undefined
    return !isUsers && !['fuzzy', 'triangular', 'sum'].includes(name)
  }

  /** A fuzzy value, an unknown or its derivative; or a definition, whose body is then taken apart in its turn. */
  private leaf(syntax: Syntax): Interval {
    const node = this.read(syntax)
    if (node.kind === 'call' && node.name === 'fuzzy') return [node.args[0], node.args[1]]
    if (node.kind !== 'unknown' && node.kind !== 'at') return this.of(arrange(node))
    const [lower, upper] = ENDS.map((end) =>
      replace(node, (part) =>
        part.kind === 'unknown' ? unknown(`${part.name}.${end}`, part.variables, part) : undefined,
      ),
    )
    return [lower, upper]
  }

  private builtIn(syntax: SyntaxOf<'call'>): Interval {
    const { name, args } = syntax
    if (name === 'integral') {
      const [variable, from, to] = [headOf(args[1]) ?? '', this.read(args[2]), this.read(args[3])]
      const integrand = new Ends(this.scope, [...this.ranges, [variable, from, to]]).of(args[0])
      return eachEnd(integrand, (end) => integral(end, variable, from, to))
    }
    if (BUILT_INS.get(name)?.isOperator) {
      // The operator is read on an unknown, which each end then replaces.
      const [standIn] = this.scope.unknowns
      const operator = this.read({ ...syntax, args: args.with(0, nameSyntax(standIn)) })
      return eachEnd(this.of(args[0]), (end) => substituteUnknowns(operator, new Map([[standIn, end]])))
    }
    const ends = args.map((arg) => this.of(arg))
    const slots = args.map((_, k) => `#${k}`)
    const pattern = this.read(
      { ...syntax, args: args.map((arg, k) => (arg.kind === 'compare' ? arg : nameSyntax(slots[k]))) },
      ...slots,
    )
    return rangeOf(name, ends, (values) =>
      substitute(
        pattern,
        slots.map((slot, k) => [slot, values[k]]),
      ),
    )
  }
}

/** 1 or -1 if the sign of a crisp node is plain from its factors over the whole range; else 0. */
function certainSign(node: Node, ranges: Ranges): number {
  const signs = factorsOf(node).map((factor) => {
    const { base, exponent } = asPower(factor)
    if (freeSymbols(factor).size === 0) return evaluate(factor) < 0 ? -1 : 1
    const power = wholeValue(exponent)
    return equal(base, E) || power === undefined || power % 2 === 0 ? 1 : signAtCorners(base, ranges)
  })
  return signs.reduce((a, b) => a * b, 1)
}

function signAtCorners(node: Node, ranges: Ranges): number {
  const values = cornerValues(node, ranges)
  return values.every((value) => value >= 0) ? 1 : values.every((value) => value <= 0) ? -1 : 0
}

/** A function that is linear in each variable takes its extremes at the corners. NaN for any other. */
function cornerValues(node: Node, ranges: Ranges): number[] {
  if (freeSymbols(node).size === 0) return [evaluate(node)]
  const [name, from, to] = ranges.at(-1) ?? ['', ZERO, undefined]
  const hasJumps = findAll(node, 'call').length + findAll(node, 'piecewise').length > 0
  if (!to || isInfinite(to) || hasJumps || dependsOn(differentiate(node, name), name)) return [Number.NaN]
  return [from, to].flatMap((end) => cornerValues(substitute(node, [[name, end]]), ranges.slice(0, -1)))
}
