/** Text stays text, in every format. */
import { SYMBOLS } from '../../latex/symbols.js'
import { ACCENTS, MATH_CHARACTERS, TEXT_CHARACTERS } from '../../latex/unicode.js'
import { greekName } from '../expr/reading/tokens/characters.js'

const LATEX_WORDS: Readonly<Record<string, string>> = {
  '\\': '\\textbackslash{}',
  '~': '\\textasciitilde{}',
  '^': '\\textasciicircum{}',
  '<': '\\textless{}',
  '>': '\\textgreater{}',
  '|': '\\textbar{}',
}

const HTML_ENTITIES: Readonly<Record<string, string>> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' }

/** Without line breaks, control characters, and what XML forbids. */
export const oneLine = (text: string): string => text.replace(/[\p{Cc}\p{Cs}\u2028\u2029\ufffe\uffff]+/gu, ' ')

/** In ASCII, for pdflatex with no package but amssymb. */
export function escapeLatex(text: string): string {
  return (
    oneLine(text)
      .normalize('NFC')
      .replace(/[\\~^<>|#$%&_{}]|[^ -~]/gu, characterToLatex)
      // After the end of a row, these would be read as its arguments.
      .replace(/^( *)([[*])/, '$1{$2}')
  )
}

function characterToLatex(character: string): string {
  if (character <= '~') return LATEX_WORDS[character] ?? `\\${character}`
  if (/\p{Cf}|\p{Variation_Selector}/u.test(character)) return ''
  const symbol = MATH_CHARACTERS[character] ?? (/[Α-ΡΣ-Ωα-ω]/.test(character) ? greekToLatex(character) : undefined)
  if (symbol) return `\\ensuremath{${symbol}}`
  if (character in TEXT_CHARACTERS) return TEXT_CHARACTERS[character]
  const [base, ...marks] = character.normalize('NFD')
  if (/[A-Za-z]/.test(base) && marks.length > 0 && marks.every((mark) => mark in ACCENTS))
    return marks.reduce((letter, mark) => `\\${ACCENTS[mark]}{${letter}}`, base)
  const plain = character.normalize('NFKC')
  if (plain === character) return `{[}U+${character.codePointAt(0)?.toString(16).toUpperCase().padStart(4, '0')}{]}`
  const shift = /[²³¹⁰-ⁿʰ-ʸᴬ-ᵡ]/.test(character)
    ? '\\textsuperscript'
    : /[₀-ₜ]/.test(character)
      ? '\\textsubscript'
      : ''
  return `${shift}{${escapeLatex(plain)}}`
}

const greekToLatex = (letter: string): string | undefined => SYMBOLS.get(greekName(letter))

export function escapeHtml(text: string): string {
  return oneLine(text).replace(/[&<>"]/g, (character) => HTML_ENTITIES[character])
}

export function escapeMarkdown(text: string): string {
  return oneLine(text).replace(/[\\`*_[\]<>|$&#~]/g, '\\$&')
}

/** One field, quoted if it must be. */
export function csvField(text: string): string {
  return /[",\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text
}

/** A spreadsheet runs a field that starts like a formula; an apostrophe makes it text. */
export function defuseFormula(text: string): string {
  return /^\s*[=+\-@]/.test(text) ? `'${text}` : text
}
