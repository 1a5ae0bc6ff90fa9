/** Formulas on a grid are expressions in three kinds of symbol: coordinates, scalars, and reads of named fields. */
import type { Scale } from '../../../compile/stencil.js'
import { differentiate } from '../../../expr/calculus/differentiate.js'
import type { Node, SymbolNode } from '../../../expr/node.js'
import { isZero, mul, sumOf, sym, ZERO } from '../../../expr/tree/arithmetic.js'
import { findAll, freeSymbols } from '../../../expr/tree/search.js'
import { substitute } from '../../../expr/tree/substitute.js'

/** A field's value at floor(scale i) + offset. Entries that are left out are 0 in `offset`, and 1 in `scale`. */
export interface Read {
  readonly field: string
  readonly offset: readonly number[]
  readonly scale: readonly Scale[]
}

/** The symbol of a read. No name of the user's can clash with one. */
export function read(field: string, offset: readonly number[] = [], scale: readonly Scale[] = []): SymbolNode {
  const trimmed = (list: readonly number[], usual: number): readonly number[] =>
    list.slice(0, list.findLastIndex((entry) => entry !== usual) + 1)
  return sym(`@${field}|${trimmed(offset, 0)}|${trimmed(scale, 1)}`)
}

export const isRead = (name: string): boolean => name.startsWith('@')

/** The reads in a formula, each with its symbol's name. */
export function readsIn(formula: Node): (Read & { readonly name: string })[] {
  return [...freeSymbols(formula)].filter(isRead).map((name) => {
    const [field, offset, scale] = name.slice(1).split('|')
    const numbers = (list: string): number[] => (list ? list.split(',').map(Number) : [])
    return { name, field, offset: numbers(offset), scale: numbers(scale) as Scale[] }
  })
}

/** Puts a formula for each read for which `change` gives one. */
export function mapReads(formula: Node, change: (read: Read) => Node | undefined): Node {
  const changes = readsIn(formula).flatMap((old) => {
    const value = change(old)
    return value ? [[old.name, value] as const] : []
  })
  return substitute(formula, changes)
}

/** The field of the unknown number k. */
export const unknownField = (k: number): string => `u${k}`

/** The number of the unknown that a field holds, if it holds one. */
export const unknownOf = (field: string): number | undefined =>
  /^u\d+$/.test(field) ? Number(field.slice(1)) : undefined

/** The field of a change in the unknown number k. */
export const changeField = (k: number): string => `change${k}`

export interface Slope {
  readonly unknown: number
  readonly offset: readonly number[]
  readonly slope: Node
}

/** The derivatives of a formula by the values of the unknowns that it reads. */
export function slopesOf(formula: Node): Slope[] {
  return readsIn(formula).flatMap(({ name, field, offset }) => {
    const unknown = unknownOf(field)
    const slope = unknown === undefined ? undefined : differentiate(formula, name)
    return unknown === undefined || !slope || isZero(slope) ? [] : [{ unknown, offset, slope }]
  })
}

/** Among some slopes, the one by an unknown's value at an offset. */
export function slopeAt(slopes: readonly Slope[], unknown: number, offset: readonly number[]): Node {
  const isThere = (other: readonly number[]): boolean => read('', other).name === read('', offset).name
  return slopes.find((entry) => entry.unknown === unknown && isThere(entry.offset))?.slope ?? ZERO
}

/** The change in a formula, to first order, when the unknowns change by the fields `changeField`. */
export const linearised = (formula: Node): Node =>
  sumOf(slopesOf(formula).map(({ unknown, offset, slope }) => mul(slope, read(changeField(unknown), offset))))

/** The offset of `by` nodes along one axis. */
export const along = (axis: number, by: number): number[] => [...new Array<number>(axis).fill(0), by]

export const sumOfOffsets = (a: readonly number[], b: readonly number[]): number[] =>
  Array.from({ length: Math.max(a.length, b.length) }, (_, axis) => (a[axis] ?? 0) + (b[axis] ?? 0))

/** A list as a record, by the names that `nameOf` gives its places. */
export function named<T>(nameOf: (k: number) => string, list: readonly T[]): Record<string, T> {
  const record: Record<string, T> = {}
  for (const [k, item] of list.entries()) record[nameOf(k)] = item
  return record
}

/** Whether a formula is linear in the unknowns. A jump has the slope 0 on both sides, and is not linear for all that. */
export function isLinear(formula: Node): boolean {
  const jumps = [...findAll(formula, 'compare'), ...findAll(formula, 'call').filter(({ name }) => name === 'sign')]
  const parts = [...slopesOf(formula).map(({ slope }) => slope), ...jumps]
  return parts.every((part) => readsIn(part).every(({ field }) => unknownOf(field) === undefined))
}
