/** A scheme as sections of prose, formulas and tables, and those in each format. */

import { escapeLatex, escapeMarkdown } from '../escape.js'
import { displayed, type Formula, type Label, textOf } from '../formula.js'
import { displaysOf, fitted, PAGE_WIDTH } from '../report/fit-formula.js'
import { widthOf } from '../report/measure.js'
import { cellsOf, renderTable, type Table, type TableFormat } from '../table.js'

export interface Section {
  readonly title: string
  readonly blocks: readonly Block[]
}

export type Block =
  | { readonly kind: 'prose'; readonly parts: readonly Label[] }
  | { readonly kind: 'formulas'; readonly lines: readonly Line[] }
  | { readonly kind: 'table'; readonly table: Table }

/** A displayed formula. */
export interface Line extends Formula {
  /** The start of `latex`, up to its first relation. */
  readonly left: string
}

export const formulas = (...lines: Line[]): Block => ({ kind: 'formulas', lines })

const aligned = (rows: readonly string[]): string => `\\begin{aligned}\n${rows.join(' \\\\\n')}\n\\end{aligned}`

/** A long left side stands to the right of the alignment, where it pushes no other row aside. */
const rowOf = ({ latex, left }: Line): string =>
  widthOf(left) > PAGE_WIDTH / 5 ? `& ${latex}` : `${left} &${latex.slice(left.length)}`

export const fitsLine = ({ latex }: Formula): boolean => widthOf(latex) <= PAGE_WIDTH

/** One `aligned` block, whose rows may be of any length. */
export const linesToLatex = (lines: readonly Line[]): string => aligned(lines.map(rowOf))

export const linesOf = ({ blocks }: Section): Line[] =>
  blocks.flatMap((block) => (block.kind === 'formulas' ? block.lines : []))

const LISTED_VALUES = 5

/** The start of a table's second column, as one row. */
function firstValuesOf(table: Table): string[] {
  const latexOf = (cell: Label): string => (typeof cell === 'string' ? `\\text{${escapeLatex(cell)}}` : cell.latex)
  const [head, ...values] = cellsOf(table, latexOf).map((cells) => cells[1])
  const listed = values.length > LISTED_VALUES ? [...values.slice(0, LISTED_VALUES), '\\ldots'] : values
  return [`${head} & = ${listed.join(', \\quad ')}`]
}

/** The formulas and the first values of the tables, under their titles, as one `aligned` block for math mode. */
export function sectionsToLatex(sections: readonly Section[]): string {
  const rows = sections.flatMap((section) => {
    const own = section.blocks.flatMap((block) =>
      block.kind === 'table' ? firstValuesOf(block.table) : block.kind === 'formulas' ? block.lines.map(rowOf) : [],
    )
    return own.length > 0 ? [`& \\textbf{${escapeLatex(section.title)}}`, ...own] : []
  })
  return fitted(aligned(rows), PAGE_WIDTH)
}

interface Style {
  title(text: string): string
  prose(parts: readonly Label[]): string
  formulas(lines: readonly Line[]): string
  table(rendered: string): string
}

const TEXT_WIDTH = 100
const WRAPPED = new RegExp(`(.{1,${TEXT_WIDTH}})(?: +|$)`, 'g')

const indented = (text: string): string => text.replace(/^/gm, '    ')

const withMath =
  (escaped: (text: string) => string): Style['prose'] =>
  (parts) =>
    parts.map((part) => (typeof part === 'string' ? escaped(part) : `$${part.latex}$`)).join('')

const asDisplays =
  (format: 'latex' | 'markdown'): Style['formulas'] =>
  (lines) =>
    displaysOf(linesToLatex(lines))
      .map((latex) => displayed(latex, format))
      .join('\n')

const STYLES: Readonly<Record<Exclude<TableFormat, 'csv'>, Style>> = {
  text: {
    title: (text) => `${text}\n${'-'.repeat(text.length)}`,
    prose: (parts) => parts.map(textOf).join('').replace(WRAPPED, '$1\n').trimEnd(),
    formulas: (lines) => indented(lines.map(({ text }) => text).join('\n')),
    table: indented,
  },
  latex: {
    title: (text) => `\\subsection*{${escapeLatex(text)}}`,
    prose: withMath(escapeLatex),
    formulas: asDisplays('latex'),
    table: (rendered) => `\\begin{center}\n${rendered}\n\\end{center}`,
  },
  markdown: {
    title: (text) => `### ${escapeMarkdown(text)}`,
    prose: withMath(escapeMarkdown),
    formulas: asDisplays('markdown'),
    table: (rendered) => rendered,
  },
}

/** In CSV, a row for each displayed formula. */
export function renderSections(sections: readonly Section[], format: TableFormat): string {
  if (format === 'csv') {
    const rows = sections.flatMap((section) => linesOf(section).map(({ text, latex }) => [section.title, text, latex]))
    return renderTable({ columns: ['section', 'formula', 'latex'].map((head) => ({ head })), rows }, format)
  }
  const style = STYLES[format]
  const render = (block: Block): string => {
    if (block.kind === 'prose') return style.prose(block.parts)
    return block.kind === 'formulas' ? style.formulas(block.lines) : style.table(renderTable(block.table, format))
  }
  return sections.flatMap(({ title, blocks }) => [style.title(title), ...blocks.map(render)]).join('\n\n')
}
