/** What the outlines of all programs share. */
import { literal } from '../../compile/emit/expressions.js'

export const indented = (lines: readonly string[]): string[] => lines.map((line) => `  ${line}`)

/** A head, such as a `def` or a `for`, and its body. */
export const block = (head: string, ...body: string[]): string[] => [head, ...indented(body)]

/**
 * The user's names, if all are plain and differ; else u1, u2, ... They hold no underscore, and a program joins each to
 * a word of its own by one. So no identifier is a keyword, a name of the library or one of the program's.
 */
export function safeNames(names: readonly string[]): string[] {
  const plain = names.map((name) => name.replaceAll('_', ''))
  const areSafe = plain.every((name) => /^[A-Za-z][A-Za-z\d]{0,23}$/.test(name)) && new Set(plain).size === names.length
  return areSafe ? plain : names.map((_, k) => `u${k + 1}`)
}

/** An unknown with no initial value has none at the first node, which is then not printed. */
export const firstPrinted = (haveStarts: readonly unknown[]): number => (haveStarts.every(Boolean) ? 0 : 1)

export const printHeader = (names: readonly string[]): string =>
  `print "${names.map((name) => name.replace(/\W/g, '_')).join(',')}"`

export const timeConstants = (steps: number, from: number, to: number): string[] => [
  `const int STEPS = ${steps}`,
  `const real START = ${literal(from)}`,
  `const real END = ${literal(to)}`,
  'const real h = (END - START) / STEPS',
  'array t[STEPS + 1]',
]

export const FILL_TIMES = [...block('for n in 0 .. STEPS', 't[n] = START + n * h'), 't[STEPS] = END']

export const checkFinite = (values: readonly string[]): string[] =>
  block(`if not isfinite(${values.join(' + ')})`, 'fail "the solution has no finite value at the time" t[n]')

export const paragraphs = (parts: readonly (readonly string[])[]): string =>
  parts
    .filter((lines) => lines.length > 0)
    .map((lines) => lines.join('\n'))
    .join('\n\n')
