import type { Node } from '../expr/node.js'
import { toLatex } from '../expr/printing/latex.js'
import { nameToLatex } from '../expr/printing/latex-names.js'
import { toText } from '../expr/printing/text.js'
import { escapeLatex } from './escape.js'

/** Mathematics, in the language's notation and in LaTeX for math mode. */
export interface Formula {
  readonly text: string
  readonly latex: string
}

/** A string is plain text, and is escaped. */
export type Label = string | Formula

export const textOf = (label: Label): string => (typeof label === 'string' ? label : label.text)

/** For text mode. */
export const labelToLatex = (label: Label): string =>
  typeof label === 'string' ? escapeLatex(label) : `$${label.latex}$`

/** A formula that is printed only in the form that is asked for, since it may be long. */
export function nodeFormula(node: Node): Formula {
  return {
    get text() {
      return toText(node)
    },
    get latex() {
      return toLatex(node)
    },
  }
}

/** Digits such as -1.25e-7. */
export const decimalFormula = (text: string): Formula => ({
  text,
  latex: text.replace(/e\+?(-?\d+)/, ' \\times 10^{$1}'),
})

/** A variable or an unknown as a heading. */
export function nameFormula(name: string): Formula {
  const [stem, end] = name.split('.')
  return {
    text: name,
    latex: end ? `\\${end === 'lower' ? 'underline' : 'overline'}{${nameToLatex(stem)}}` : nameToLatex(name),
  }
}

/** A double to so many significant digits, with no trailing zeros. */
export function numberFormula(value: number, digits?: number): Formula {
  if (Number.isNaN(value)) return { text: 'NaN', latex: '\\text{NaN}' }
  if (!Number.isFinite(value))
    return value > 0 ? { text: 'inf', latex: '\\infty' } : { text: '-inf', latex: '-\\infty' }
  const rounded = digits === undefined ? value : Number(value.toPrecision(digits))
  const isSmall = digits !== undefined && rounded !== 0 && Math.abs(rounded) < 1e-3
  return decimalFormula(isSmall ? rounded.toExponential() : String(rounded))
}

/** From the two parts of a number. A part that is 0 is left out. */
export function complexFormula(re: Formula, im: Formula): Formula {
  if (im.text === '0') return re
  const joined = (real: string, imaginary: string): string =>
    re.text === '0' ? imaginary : `${real} ${imaginary.startsWith('-') ? `- ${imaginary.slice(1)}` : `+ ${imaginary}`}`
  return { text: joined(re.text, `${im.text}*i`), latex: joined(re.latex, `${im.latex}\\,i`) }
}

/** Math mode on lines of its own. */
export function displayed(latex: string, format: 'latex' | 'markdown'): string {
  if (format === 'markdown') return `$$\n${latex}\n$$`
  return latex.includes('\n') ? `\\[\n${latex}\n\\]` : `\\[ ${latex} \\]`
}
