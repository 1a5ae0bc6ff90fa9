/**
 * Labels in SVG: names in italics, Greek as Greek, and real subscripts. Vega takes only plain strings, so a label
 * goes through it with private characters in place of its markup.
 */

import { greekName } from '../../expr/reading/tokens/characters.js'
import { oneLine } from '../escape.js'
import type { Label } from '../formula.js'

const STYLES = {
  italic: `font-style="italic" font-family="KaTeX_Math, 'Latin Modern Roman', 'Times New Roman', serif"`,
  small: 'font-size="72%"',
  down: 'dy="0.25em"',
  up: 'dy="-0.38em"',
  afterDown: 'dy="-0.25em"',
  afterUp: 'dy="0.38em"',
} as const

type Style = keyof typeof STYLES

const CLOSE = '\ue000'
const MARKS = /[\ue000-\ue00f]/g

const styled = (style: Style, text: string): string =>
  String.fromCharCode(CLOSE.charCodeAt(0) + 1 + Object.keys(STYLES).indexOf(style)) + text + CLOSE

const SIGNS: Readonly<Record<string, string>> = {
  '-': '−',
  '=': ' = ',
  "'": 'ʹ',
  ',': ', ',
  '\\,': '\u2009',
  '\\ ': ' ',
  '\\_': '_',
  '\\times': '×',
  '\\infty': '∞',
  '\\epsilon': 'ϵ',
  '\\phi': 'ϕ',
  '\\varphi': 'φ',
  '\\vartheta': 'ϑ',
  '\\varrho': 'ϱ',
  '\\varGamma': 'Γ',
}

const GREEK = [...'αβγδεζηθικλμνξπρστυφχψωΔΘΛΞΠΣΥΦΨΩ']

/** The label as a string for Vega. Of LaTeX it knows what names and numbers need. */
export function lettered(label: Label): string {
  if (typeof label === 'string') return oneLine(label).replace(MARKS, '')
  const tokens: string[] = `{${label.latex}}`.match(/\\[A-Za-z]+|\\.|\S/g) ?? []
  const piece = (isUpright: boolean): string => {
    const token = tokens.shift() ?? ''
    if (token === '{') {
      let group = ''
      while (tokens.length > 0 && tokens[0] !== '}') group += piece(isUpright)
      tokens.shift()
      return group
    }
    // A shift of the baseline lasts, so a space of no width takes it back.
    if (token === '_') return styled('down', styled('small', piece(isUpright))) + styled('afterDown', '\u200b')
    if (token === '^') return styled('up', styled('small', piece(isUpright))) + styled('afterUp', '\u200b')
    if (token === '\\mathit') return styled('italic', piece(true))
    if (token === '\\mathrm') return piece(true)
    const letter = SIGNS[token] ?? GREEK.find((greek) => `\\${greekName(greek)}` === token) ?? token
    return !isUpright && /^[A-Za-zα-ϵ]$/.test(letter) ? styled('italic', letter) : letter
  }
  return piece(false)
}

/** The width of a label in ems, on the generous side. */
export const emsOf = (label: Label): number => 0.54 * lettered(label).replace(MARKS, '').replaceAll('\u200b', '').length

/** Puts the markup back into what Vega wrote. */
export function withMarkup(svg: string): string {
  const attributes = Object.values(STYLES)
  return svg.replace(MARKS, (mark) =>
    mark === CLOSE ? '</tspan>' : `<tspan ${attributes[mark.charCodeAt(0) - CLOSE.charCodeAt(0) - 1]}>`,
  )
}
