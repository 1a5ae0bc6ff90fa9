import { LefflerError } from '../error.js'
import { type Fraction, toNumber } from '../number/rational.js'
import { listOf, suggestion } from '../wording.js'

/** One option: its help, its default and its check. `read` takes the library's value or the command line's text. */
export interface Option<T> {
  readonly help: string
  /** What stands for the value in the command's help; missing for a switch. */
  readonly placeholder?: string
  readonly fallback: T
  read(value: unknown, name: string): T
}

export type OptionTable = Readonly<Record<string, Option<unknown>>>

export type OptionValues<Table extends OptionTable> = { readonly [Name in keyof Table]: Table[Name]['fallback'] }

/** Options as the user gave them, not yet checked. */
export type Given = Readonly<Record<string, unknown>>

/** Checks the given options against a table, and fills in the defaults. `owner` names it in messages. */
export function readOptions<Table extends OptionTable>(
  table: Table,
  given: unknown,
  owner: string,
): OptionValues<Table> {
  const values = recordOf(given ?? {}, `the options of ${owner}`)
  const names = Object.keys(table)
  for (const [name, value] of Object.entries(values)) {
    if (names.includes(name) || value === undefined) continue
    const cure = suggestion(name, names) ?? (names.length > 0 ? `it takes ${listOf(names)}` : 'it takes none')
    throw new LefflerError('problem', `${owner} has no option ${name}; ${cure}`)
  }
  const read = (name: string): unknown =>
    values[name] === undefined ? table[name].fallback : table[name].read(values[name], name)
  return Object.fromEntries(names.map((name) => [name, read(name)])) as OptionValues<Table>
}

/** Those of the given options that belong to `table`. */
export function optionsIn(table: OptionTable, given: Given): Given {
  return Object.fromEntries(Object.entries(given).filter(([name]) => Object.hasOwn(table, name)))
}

export function badValue(name: string, value: unknown, expected: string): LefflerError {
  return new LefflerError('problem', `${name} must be ${expected}, not ${describe(value)}`)
}

function describe(value: unknown): string {
  if (typeof value === 'string') return `'${value.slice(0, 40)}'`
  if (Array.isArray(value)) return 'an array'
  if (typeof value === 'function') return 'a function'
  return typeof value === 'object' && value !== null ? 'an object' : String(value)
}

export function recordOf(value: unknown, name: string): Given {
  if (typeof value !== 'object' || value === null || Array.isArray(value)) throw badValue(name, value, 'an object')
  return value as Record<string, unknown>
}

/** True for `{ ... }`, and false for an array, a Fraction or any other object that stands for one value. */
export function isPlainRecord(value: unknown): value is Given {
  if (typeof value !== 'object' || value === null) return false
  const prototype = Object.getPrototypeOf(value)
  return prototype === null || Object.getPrototypeOf(prototype) === null
}

/** The same option, with no default: its value is undefined unless the user gives one. */
export function optional<T>(option: Option<T>): Option<T | undefined> {
  return { ...option, fallback: undefined }
}

/** An option that the command line does not have, and so needs no help. */
export function readBy<T>(read: (value: unknown, name: string) => T): Option<T | undefined> {
  return { help: '', fallback: undefined, read }
}

/** An option that is checked elsewhere. */
export const AS_GIVEN: Option<unknown> = { help: '', fallback: undefined, read: (value) => value }

/** A number, a Fraction, or text such as `1e-3` or `1/3`; NaN for anything else. */
export function numberIn(value: unknown): number {
  if (typeof value === 'number') return value
  // By its shape, since the user's copy of fraction.js may not be ours.
  if (typeof (value as Fraction | undefined)?.d === 'bigint') return toNumber(value as Fraction)
  if (typeof value !== 'string') return Number.NaN
  const parts = value.split('/').map((part) => (part.trim() === '' ? Number.NaN : Number(part)))
  return parts.length > 2 ? Number.NaN : parts[0] / (parts[1] ?? 1)
}

interface Range {
  readonly least?: number
  readonly most?: number
}

export function whole(help: string, fallback: number, { least = 1, most = 2 ** 31 }: Range = {}): Option<number> {
  return {
    help,
    placeholder: 'N',
    fallback,
    read(value, name) {
      const count = numberIn(value)
      if (Number.isInteger(count) && count >= least && count <= most) return count
      const error = badValue(name, value, `a whole number from ${least} to ${most}`)
      throw Number.isInteger(count) && count > most && most >= 1000 ? new LefflerError('limit', error.reason) : error
    },
  }
}

export function positive(help: string, fallback: number): Option<number> {
  return {
    help,
    placeholder: 'X',
    fallback,
    read(value, name) {
      const number = numberIn(value)
      if (number > 0 && Number.isFinite(number)) return number
      throw badValue(name, value, 'a positive number')
    },
  }
}

/** One of some names. The first is the default. */
export function choice<const Name extends string>(help: string, names: readonly Name[]): Option<Name> {
  return {
    help: `${help}: ${listOf(names, 'or')}`,
    placeholder: 'NAME',
    fallback: names[0],
    read(value, name) {
      const chosen = names.find((candidate) => candidate === value)
      if (chosen === undefined) throw badValue(name, value, listOf(names, 'or'))
      return chosen
    },
  }
}

export function flag(help: string): Option<boolean> {
  return {
    help,
    fallback: false,
    read(value, name) {
      if (typeof value !== 'boolean') throw badValue(name, value, 'true or false')
      return value
    },
  }
}

export function text(help: string, placeholder = 'TEXT'): Option<string | undefined> {
  return {
    help,
    placeholder,
    fallback: undefined,
    read(value, name) {
      if (typeof value !== 'string') throw badValue(name, value, 'a string')
      return value
    },
  }
}

/** An array, or text with commas between its items. */
export function itemsIn(value: unknown): unknown[] | undefined {
  if (typeof value === 'string') return value.split(',').map((item) => item.trim())
  return Array.isArray(value) || value instanceof Float64Array ? Array.from(value) : undefined
}

/** An array of numbers, or text such as `0,1/2,1`. */
export function numbers(help: string): Option<readonly number[] | undefined> {
  return { help, placeholder: 'X,Y,...', fallback: undefined, read: readNumbers }
}

export function readNumbers(value: unknown, name: string): number[] {
  const list = itemsIn(value)?.map(numberIn) ?? []
  if (list.length > 0 && list.every(Number.isFinite)) return list
  throw badValue(name, value, 'a list of numbers')
}

/** One size for every variable, or a size by variable. */
export type Resolution = number | Readonly<Record<string, number>>

/** A whole number, `{ x: 12, t: 8 }`, or the text `x=12,t=8`. */
export function resolution(help: string, fallback: number, range: Range = {}): Option<Resolution> {
  const size = whole(help, fallback, range)
  return {
    ...size,
    read(value, name) {
      const isList = typeof value === 'string' && value.includes('=')
      if (!isList && typeof value !== 'object') return size.read(value, name)
      const pairs = isList ? value.split(',').map((pair) => pair.split('=')) : Object.entries(recordOf(value, name))
      return Object.fromEntries(pairs.map(([key, count]) => [key.trim(), size.read(count, `${name} for ${key}`)]))
    },
  }
}

/** The size along each of `variables`. */
export function sizesAlong(sizes: Resolution, variables: readonly string[], name = 'n'): number[] {
  if (typeof sizes === 'number') return variables.map(() => sizes)
  const keys = Object.keys(sizes)
  if (keys.length === variables.length && variables.every((variable) => keys.includes(variable)))
    return variables.map((variable) => sizes[variable])
  throw new LefflerError(
    'problem',
    `${name} is given for ${listOf(keys) || 'nothing'}; give it for ${listOf(variables)}`,
  )
}

/** Each size changed by `change`, for a method's `refine`. */
export function mapResolution(sizes: Resolution, change: (size: number) => number): Resolution {
  if (typeof sizes === 'number') return change(sizes)
  return Object.fromEntries(Object.entries(sizes).map(([variable, size]) => [variable, change(size)]))
}

/** An option as the command line spells it: mapLength is --map-length. */
export const flagName = (option: string): string =>
  `--${option.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`

export const withTwiceTheCells = <Options extends { readonly n: Resolution }>(options: Options): Options => ({
  ...options,
  n: mapResolution(options.n, (cells) => 2 * cells),
})
