import { SYMBOLS } from '../../../latex/symbols.js'

/** With a subscript, these letters are the derivative, the integral and the Mittag-Leffler function. */
const OPERATOR_LETTERS = ['D', 'I', 'E']

const italic = (name: string): string => `\\mathit{${name.replaceAll('_', '\\_')}}`

const word = (name: string): string => SYMBOLS.get(name) ?? (/^([A-Za-z]|\d+)$/.test(name) ? name : italic(name))

/** Different names never share a spelling: u_1 is u_{1}, and u1, which looks the same, is u_{\mathrm{1}}. */
export function nameToLatex(name: string): string {
  const [, stem, underscored, digits] = /^([A-Za-z]+)(?:_([A-Za-z\d]+)|(\d+))$/.exec(name) ?? []
  if (!stem) return word(name)
  const base = OPERATOR_LETTERS.includes(stem) ? italic(stem) : word(stem)
  return `${base}_{${underscored ? word(underscored) : `\\mathrm{${digits}}`}}`
}

/** A braced subscript, or none where one character needs none. */
export const subscript = (latex: string): string => (latex.length === 1 ? `_${latex}` : `_{${latex}}`)

const TALL = /\\(frac|binom|int|sum|begin|left)/

/** In brackets, which grow only if the content is tall. */
export function bracketed(latex: string, open = '(', close = ')'): string {
  return TALL.test(latex) ? `\\left${open}${latex}\\right${close}` : open + latex + close
}
