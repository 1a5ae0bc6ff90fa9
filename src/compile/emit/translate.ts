/**
 * Programs are outlined once, in what C, Python and JavaScript have in common, and then translated line by line.
 * Blocks go by an indentation of two spaces, and any other line is an assignment, a call or a `return`.
 *
 *     const int N = 8            array w[N + 1]              def f(real a, array w) -> real
 *     real x = 1.0               var int k = 0               for j in 0 .. N      (without N)
 *     if a and not (b)           while a                     # a comment
 *     print "t,y"                print t[n]; y[n]            fail "no value at t =" t[n]
 *
 * A quotient must have a real on one side.
 */
import { type Language, PORTABLE_FUNCTIONS, type ValueType } from './languages.js'
import { SPECIAL_FUNCTIONS } from './special.js'

const LIBRARY = [...PORTABLE_FUNCTIONS, 'sqrt', 'exp', 'pow', 'atan2', 'hypot', 'floor', 'isfinite']

type Statement = readonly [RegExp, (language: Language, ...parts: string[]) => string | string[]]

const parametersOf = (list: string): [ValueType, string][] =>
  list.split(', ').flatMap((entry) => (entry ? [entry.split(' ') as [ValueType, string]] : []))

const BLOCKS: readonly Statement[] = [
  [
    /^def (\w+)\((.*)\)(?: -> (\w+))?$/,
    (to, name, list, type) => to.define(name, parametersOf(list), type as ValueType),
  ],
  [/^for (\w+) in (.+) \.\. (.+)$/, (to, index, first, end) => to.loop(index, first, end)],
  [/^(if|while) (.+)$/, (to, keyword, condition) => to.test(keyword, condition)],
]

const STATEMENTS: readonly Statement[] = [
  [/^const (int|real) (\w+) = (.+)$/, (to, type, name, value) => to.constant(type as ValueType, name, value)],
  [/^array (\w+)\[(.+)\]$/, (to, name, size) => to.array(name, size)],
  [
    /^(var )?(int|real) (\w+) = (.+)$/,
    (to, changes, type, name, value) => to.variable(type as ValueType, name, value, !!changes),
  ],
  [/^print "(.*)"$/, (to, text) => to.printText(text)],
  [/^print (.+)$/, (to, values) => to.printNumbers(values.split('; '))],
  [/^fail "(.*)" (.+)$/, (to, message, value) => to.fail(message, value)],
  [/^(.+)$/, (to, line) => line + to.terminator],
]

/** No character is left that could end a comment, continue a line or close a string in any of the languages. */
const asPlainText = (text: string): string =>
  text
    .normalize('NFD')
    .replace(/\p{M}/gu, '')
    .replace(/[^\w ()[\],.:;=<>+\-*/^']/g, '_')
    .replace(/\*(?=\/)|\/(?=\*)/g, '$& ')

/** `heading` is plain text. The outline defines `run`, and each function before its first use. */
export function translate(heading: readonly string[], outline: string, language: Language): string {
  const lacking = Object.entries(SPECIAL_FUNCTIONS).filter(([name]) => language.lacks.includes(name))
  const whole = withLibrary(Object.fromEntries(lacking), outline.trim())
  const called = LIBRARY.filter((name) => calls(whole, name) && !language.lacks.includes(name))
  const comments = [...heading, '', `Run it with: ${language.usage}`].map((line, k) =>
    `${language.comment} ${k < heading.length ? asPlainText(line) : line}`.trimEnd(),
  )
  const parts = whole.split(/\n{2,}/).map((part) => translated(part.split('\n'), language))
  return `${[comments, language.prelude(called), ...parts, language.ending].map((lines) => lines.join('\n')).join('\n\n')}\n`
}

const calls = (outline: string, name: string): boolean => new RegExp(`^ *[^#\\n]*\\b${name}\\(`, 'm').test(outline)

/** The outline, after the functions of `library` that it needs. Each is keyed by its name, and may call those before it. */
export function withLibrary(library: Readonly<Record<string, string>>, outline: string): string {
  return Object.entries(library).reduceRight(
    (whole, [name, source]) => (calls(whole, name) ? `${source.trim()}\n\n${whole}` : whole),
    outline,
  )
}

function translated(lines: readonly string[], language: Language): string[] {
  const result: string[] = []
  let open = 0
  const closeTo = (depth: number): void => {
    for (; open > depth; open--) if (language.close) result.push(language.indent.repeat(open - 1) + language.close)
  }
  for (const line of lines) {
    const depth = line.search(/\S/) / 2
    closeTo(depth)
    const [block, text] = [firstMatch(BLOCKS, line.trim(), language), line.trim()]
    if (block) open++
    const written = text.startsWith('#')
      ? [language.comment + text.slice(1)]
      : (block?.map((head) => head + language.open) ?? firstMatch(STATEMENTS, text, language) ?? [])
    result.push(...written.map((part) => language.indent.repeat(depth) + part))
  }
  closeTo(0)
  return result
}

function firstMatch(statements: readonly Statement[], line: string, language: Language): string[] | undefined {
  const spelled = line.includes('"') ? line : inWordsOf(language, line)
  for (const [pattern, write] of statements) {
    const parts = pattern.exec(spelled)
    if (parts) return [write(language, ...parts.slice(1))].flat()
  }
  return undefined
}

function inWordsOf({ words }: Language, line: string): string {
  return line.replace(/\b\w+\b/g, (word) => (Object.hasOwn(words, word) ? words[word] : word)).replaceAll('! ', '!')
}
