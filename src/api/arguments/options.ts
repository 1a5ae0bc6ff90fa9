/** Options whose values are expressions. */

import { LefflerError } from '../../error.js'
import type { Node } from '../../expr/node.js'
import { toText } from '../../expr/printing/text.js'
import { isZero, sub } from '../../expr/tree/arithmetic.js'
import { freeSymbols } from '../../expr/tree/search.js'
import { evaluate } from '../../expr/values/evaluate.js'
import { badValue, itemsIn, type Option, whole } from '../../methods/options.js'
import { nodeOf } from './values.js'

/** An array of exact values, or text such as `0,pi/2`. */
export function exactList(help: string, placeholder: string): Option<readonly Node[] | undefined> {
  return { help, placeholder, fallback: undefined, read: readList }
}

function readList(value: unknown, name: string): Node[] {
  const items = itemsIn(value) ?? []
  if (items.length === 0) throw badValue(name, value, 'a list of values')
  return items.map((item) => nodeOf(item === Number.POSITIVE_INFINITY ? 'inf' : item, name))
}

/** Two ends, which may be symbolic. The second may be inf. */
export const INTERVAL: Option<readonly Node[] | undefined> = {
  ...exactList('the two ends of the interval (0,1)', 'A,B'),
  read(value, name) {
    const ends = readList(value, name)
    const shown = `[${ends.map(toText).join(', ')}]`
    if (ends.length !== 2) throw new LefflerError('problem', `${shown} is no interval; give its two ends`)
    const isClosed = (node: Node): boolean => freeSymbols(node).size === 0
    if (isClosed(ends[0]) && !Number.isFinite(evaluate(ends[0])))
      throw new LefflerError('problem', `the interval ${shown} has no finite start; give one`)
    const length = sub(ends[1], ends[0])
    if (isClosed(length) && !(evaluate(length) > 0))
      throw new LefflerError('problem', `the interval ${shown} is empty; give the lower end first`)
    return ends
  },
}

/** An array of texts, or one text with `;` between them. */
export function readTexts(value: unknown, name: string): string[] {
  const items: unknown[] = Array.isArray(value) ? value : [value]
  if (!items.every((item) => typeof item === 'string')) throw badValue(name, value, 'text, or an array of texts')
  return items.flatMap((item) => item.split(/[;\n]/)).filter((item) => item.trim() !== '')
}

export const DIGITS = whole('decimals of so many significant digits, all of them right', 16, { most: 10_000 })

export const ASSUME: Option<readonly Node[]> = {
  help: 'a range for symbols, such as "0 < alpha < 1"',
  placeholder: 'COMPARISON',
  fallback: [],
  read: readAssumptions,
}

function readAssumptions(value: unknown, name: string): Node[] {
  return (Array.isArray(value) ? value : [value]).flatMap((text) => {
    if (typeof text !== 'string') throw badValue(name, text, "a comparison such as 'x > 0', or an array of them")
    return text.split(/;|\band\b|,(?![^()]*\))/).flatMap((part) => {
      const node = /[<>]/.test(part) ? nodeOf(part.replace(/^\s*assume\b/, ''), name) : undefined
      if (node && isZero(node)) throw new LefflerError('problem', `the assumption ${part.trim()} is false; remove it`)
      if (node?.kind !== 'compare' && node?.kind !== 'number')
        throw badValue(name, part, "a comparison such as 'x > 0'")
      return node.kind === 'compare' ? [node] : []
    })
  })
}

/** The order of an operator. It has no default. */
export const ALPHA: Option<Node | undefined> = {
  help: 'the order: a number, or a name',
  placeholder: 'ORDER',
  fallback: undefined,
  read: nodeOf,
}
