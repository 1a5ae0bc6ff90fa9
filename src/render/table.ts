import { tabular } from '../../latex/tables.js'
import { csvField, defuseFormula, escapeMarkdown } from './escape.js'
import type { Label } from './formula.js'
import { labelToLatex, numberFormula, textOf } from './formula.js'

export type Cell = number | Label

export interface Column {
  readonly head: Label
  /** Significant digits of its numbers; all of them by default, and always in CSV. */
  readonly digits?: number
}

export interface Table {
  readonly columns: readonly Column[]
  readonly rows: readonly (readonly Cell[])[]
}

export type TableFormat = 'text' | 'csv' | 'latex' | 'markdown'

/** A table whose headings are all that its columns need. */
export const tableOf = (heads: readonly Column['head'][], rows: Table['rows']): Table => ({
  columns: heads.map((head) => ({ head })),
  rows,
})

export function renderTable(table: Table, format: TableFormat): string {
  return { text: asText, csv: asCsv, latex: asLatex, markdown: asMarkdown }[format](table)
}

/** The headings and the rows as strings, with `show` saying how text and formulas are written. */
export function cellsOf({ columns, rows }: Table, show: (cell: Label) => string): string[][] {
  const body = rows.map((row) =>
    row.map((cell, k) => show(typeof cell === 'number' ? numberFormula(cell, columns[k].digits) : cell)),
  )
  return [columns.map(({ head }) => show(head)), ...body]
}

/** Past this, a column is not padded to its widest cell. */
const WIDEST_PADDING = 60

function asText(table: Table): string {
  const isSigned = table.columns.map((_, k) => table.rows.some((row) => typeof row[k] === 'number' && row[k] < 0))
  const lines = cellsOf(table, textOf).map((cells) =>
    cells.map((cell, k) => (isSigned[k] && !cell.startsWith('-') ? ` ${cell}` : cell)),
  )
  const widths = table.columns.map((_, k) =>
    Math.min(
      WIDEST_PADDING,
      lines.reduce((width, cells) => Math.max(width, cells[k].length), 0),
    ),
  )
  return lines
    .map((cells) =>
      cells
        .map((cell, k) => cell.padEnd(widths[k]))
        .join('  ')
        .trimEnd(),
    )
    .join('\n')
}

function asCsv({ columns, rows }: Table): string {
  const field = (cell: Cell): string =>
    typeof cell === 'number'
      ? numberFormula(cell).text
      : csvField(typeof cell === 'string' ? defuseFormula(cell) : cell.text)
  return [columns.map(({ head }) => head), ...rows].map((row) => row.map(field).join(',')).join('\n')
}

function asLatex(table: Table): string {
  const [head, ...rows] = cellsOf(table, labelToLatex)
  return tabular('l'.repeat(head.length), head, rows)
}

function asMarkdown(table: Table): string {
  const show = (cell: Label): string => {
    if (typeof cell === 'string') return escapeMarkdown(cell)
    return /^-?[\d./]+(e[+-]?\d+)?$|^[A-Za-z]$/.test(cell.text)
      ? cell.text
      : `$${cell.latex.replaceAll('|', '\\vert ')}$`
  }
  const [head, ...rows] = cellsOf(table, show)
  return [head, head.map(() => '---'), ...rows].map((cells) => `| ${cells.join(' | ')} |`).join('\n')
}
