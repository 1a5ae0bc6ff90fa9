import { tabular } from '../../latex/tables.js'
import { nameToLatex } from '../expr/latex/names.js'
import { csvField, defuseFormula, escapeLatex, escapeMarkdown } from './escape.js'

/** Mathematics, in the language's notation and in LaTeX for math mode. */
export interface Formula {
  readonly text: string
  readonly latex: string
}

/** A string is plain text, and is escaped. */
export type Cell = number | string | Formula

export interface Column {
  readonly head: string | Formula
  /** Significant digits of its numbers; all of them by default, and always in CSV. */
  readonly digits?: number
}

export interface Table {
  readonly columns: readonly Column[]
  readonly rows: readonly (readonly Cell[])[]
}

export type TableFormat = 'text' | 'csv' | 'latex' | 'markdown'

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
  const text =
    digits !== undefined && rounded !== 0 && Math.abs(rounded) < 1e-3 ? rounded.toExponential() : String(rounded)
  return { text, latex: text.replace(/e\+?(-?\d+)/, ' \\times 10^{$1}') }
}

export function renderTable(table: Table, format: TableFormat): string {
  return { text: asText, csv: asCsv, latex: asLatex, markdown: asMarkdown }[format](table)
}

/** The headings and the rows as strings, with `show` saying how text and formulas are written. */
export function cellsOf({ columns, rows }: Table, show: (cell: string | Formula) => string): string[][] {
  const body = rows.map((row) =>
    row.map((cell, k) => show(typeof cell === 'number' ? numberFormula(cell, columns[k].digits) : cell)),
  )
  return [columns.map(({ head }) => show(head)), ...body]
}

/** Past this, a column is not padded to its widest cell. */
const WIDEST_PADDING = 60

function asText(table: Table): string {
  const isSigned = table.columns.map((_, k) => table.rows.some((row) => typeof row[k] === 'number' && row[k] < 0))
  const lines = cellsOf(table, (cell) => (typeof cell === 'string' ? cell : cell.text)).map((cells) =>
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
  const [head, ...rows] = cellsOf(table, (cell) => (typeof cell === 'string' ? escapeLatex(cell) : `$${cell.latex}$`))
  return tabular('l'.repeat(head.length), head, rows)
}

function asMarkdown(table: Table): string {
  const show = (cell: string | Formula): string => {
    if (typeof cell === 'string') return escapeMarkdown(cell)
    return /^-?[\d./]+(e[+-]?\d+)?$|^[A-Za-z]$/.test(cell.text)
      ? cell.text
      : `$${cell.latex.replaceAll('|', '\\vert ')}$`
  }
  const [head, ...rows] = cellsOf(table, show)
  return [head, head.map(() => '---'), ...rows].map((cells) => `| ${cells.join(' | ')} |`).join('\n')
}
