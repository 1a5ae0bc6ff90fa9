import type { CompareNode, Node } from '../node.js'
import {
  div,
  INF,
  isInfinite,
  MINUS_INF,
  neg,
  num,
  splitCoefficient,
  sub,
  sumOf,
  sym,
  termsOf,
} from '../tree/arithmetic.js'
import { comparison } from '../tree/call.js'
import { holdsImaginaryUnit } from '../tree/held.js'
import { NodeMap } from '../tree/node-map.js'
import { dependsOn, freeSymbols } from '../tree/search.js'
import { expandIfSmall } from './expand.js'
import { isReal, type Knowledge, type Lower, POSITIVE, type Sign, signOf } from './signs.js'

export const less = (a: Node, b: Node): Node => comparison([a, b], ['<'])
export const atMost = (a: Node, b: Node): Node => comparison([a, b], ['<='])

/** The comparison that says only that a symbol is real. */
export const realRange = (name: string): Node => comparison([MINUS_INF, sym(name), INF], ['<', '<'])

/** One comparison with its number on one side, and the rest with a plain first term: 0 < alpha for -1 < alpha - 1. */
export function solved(chain: Node): Node {
  if (chain.kind !== 'compare' || chain.operands.length > 2 || chain.operands.some(isInfinite)) return chain
  const terms = termsOf(sub(chain.operands[1], chain.operands[0]))
  const varying = terms.filter((term) => freeSymbols(term).size > 0)
  if (varying.length !== 1) return chain
  const [slope, rest] = splitCoefficient(varying[0])
  const bound = div(sub(varying[0], sumOf(terms)), num(slope))
  return comparison(slope.s > 0n ? [bound, rest] : [rest, bound], chain.relations)
}

/** The links of a chain, each as the two sides and whether it is strict. */
function linksOf({ operands, relations }: CompareNode): { low: Node; high: Node; isStrict: boolean }[] {
  return relations.map((relation, k) => ({ low: operands[k], high: operands[k + 1], isStrict: relation === '<' }))
}

/**
 * What is known of the symbols. A symbol is complex unless a comparison holds it. Every answer is a proof or
 * "not known". With a `presumed` list, `presume` may settle an open question by adding it to that list.
 */
export class Assumptions {
  private cache?: { readonly count: number; readonly knowledge: Knowledge; readonly signs: NodeMap<Sign> }

  constructor(
    private readonly stated: readonly Node[] = [],
    private readonly presumed?: Node[],
    private readonly bound: readonly string[] = [],
  ) {}

  with(...comparisons: Node[]): Assumptions {
    return new Assumptions([...this.stated, ...comparisons], this.presumed, this.bound)
  }

  /** For a scope that binds `name`: what was known of the outer symbol says nothing of the inner one. */
  binding(name: string): Assumptions {
    const stated = this.stated.filter((chain) => !dependsOn(chain, name))
    return new Assumptions(stated, this.presumed, [...this.bound, name])
  }

  sign(node: Node): Sign {
    const { knowledge, signs } = this.known()
    return signs.obtain(node, () => signOf(node, knowledge))
  }

  isReal(node: Node): boolean {
    return isReal(node, this.known().knowledge)
  }

  /** Whether a comparison holds; undefined if that is not known. */
  decide(chain: Node): boolean | undefined {
    if (chain.kind !== 'compare') return chain.kind === 'number' ? chain.value.n !== 0n : undefined
    const answers = linksOf(chain).map(({ low, high, isStrict }) => {
      if (isInfinite(low) || isInfinite(high)) return this.decideInfinite(low, high)
      const gap = expandIfSmall(sub(high, low))
      if (gap.kind === 'number' && gap.value.n === 0n) return !isStrict
      const sign = this.sign(gap)
      if (sign >= (isStrict ? 2 : 1)) return true
      return sign <= (isStrict ? -1 : -2) ? false : undefined
    })
    return answers.includes(false) ? false : answers.includes(undefined) ? undefined : true
  }

  proves(chain: Node): boolean {
    return this.decide(chain) === true
  }

  /** As `decide`, but an open question about free symbols is taken to hold, if this is allowed. */
  presume(chain: Node): boolean | undefined {
    const answer = this.decide(chain)
    const isFree = freeSymbols(chain).size > 0 && !this.bound.some((name) => dependsOn(chain, name))
    if (answer !== undefined || !this.presumed || !isFree || holdsImaginaryUnit(chain)) return answer
    this.presumed.push(solved(chain))
    return true
  }

  /** Runs `work`, and takes back what it presumed if it gives nothing. */
  attempt<T>(work: () => T | undefined): T | undefined {
    const count = this.presumed?.length ?? 0
    const result = work()
    if (result === undefined) this.presumed?.splice(count)
    return result
  }

  private decideInfinite(low: Node, high: Node): boolean | undefined {
    if (isInfinite(low) && isInfinite(high)) return this.sign(high) === POSITIVE
    if (!this.isReal(isInfinite(low) ? high : low)) return undefined
    return this.sign(isInfinite(high) ? high : neg(low)) === POSITIVE
  }

  private known(): { knowledge: Knowledge; signs: NodeMap<Sign> } {
    const presumed = (this.presumed ?? []).filter((chain) => !this.bound.some((name) => dependsOn(chain, name)))
    const count = presumed.reduce((total, { hash }) => total + hash, 0)
    if (this.cache?.count === count) return this.cache
    const chains = [...this.stated, ...presumed].filter((chain) => chain.kind === 'compare')
    const lowers = chains
      .flatMap(linksOf)
      .filter(({ low, high }) => !isInfinite(low) && !isInfinite(high))
      .map(({ low, high, isStrict }): Lower => ({ gap: expandIfSmall(sub(high, low)), isStrict }))
    const reals = new Set(chains.flatMap((chain) => [...freeSymbols(chain)]))
    this.cache = { count, knowledge: { lowers, reals }, signs: new NodeMap() }
    return this.cache
  }
}
