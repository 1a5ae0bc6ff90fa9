/** A table made ready for a page: digits in line, long formulas broken, and columns that do not fit moved below. */
import type { Label } from '../formula.js'
import { decimalFormula, numberFormula, textOf } from '../formula.js'
import type { Cell, Column, Table } from '../table.js'
import { fitted, PAGE_WIDTH } from './fit-formula.js'
import { widthOf } from './measure.js'

export interface SetColumn {
  readonly head: Label
  readonly cells: readonly Label[]
  /** Numbers stand to the right. Long text is wrapped. */
  readonly alignment: 'left' | 'right' | 'wrapped'
  readonly widest: Label
  /** In ems. */
  readonly width: number
}

const GUTTER = 1.1
const WIDEST_TEXT = 20

/** A short table may be this much wider than the page, and is then shrunk. */
const MOST_SHRINKING = 1.12

/** A table of more lines than this may be split between pages. */
const MOST_LINES = 24

/** One table, or several that each repeat the first column. An empty column is left out. */
export function panesOf({ columns, rows }: Table): SetColumn[][] {
  const columnAt = (k: number, room: number): SetColumn =>
    setColumn(
      columns[k],
      rows.map((row) => row[k] ?? ''),
      room - 2 * GUTTER,
    )
  const first = columnAt(0, PAGE_WIDTH / Math.min(columns.length, 2))
  const others = columns
    .slice(1)
    .map((_, k) => columnAt(k + 1, PAGE_WIDTH - first.width - GUTTER))
    .filter(({ cells }) => cells.length === 0 || cells.some((cell) => cell !== ''))
  const room = PAGE_WIDTH * (isLong([first, ...others]) ? 1 : MOST_SHRINKING)
  const panes = [[first]]
  for (const column of others) {
    const pane = panes[panes.length - 1]
    const used = pane.reduce((total, { width }) => total + width + GUTTER, GUTTER)
    if (pane.length > 1 && used + column.width > room) panes.push([first, column])
    else pane.push(column)
  }
  return panes
}

export function isLong(pane: readonly SetColumn[]): boolean {
  const linesOf = (cell: Label): number =>
    typeof cell === 'string'
      ? Math.ceil(emsOf(cell) / WIDEST_TEXT)
      : cell.latex.split('\\\\').length * (cell.latex.includes('\\frac') ? 2 : 1)
  return bodyOf(pane).reduce((total, cells) => total + Math.max(1, ...cells.map(linesOf)), 0) > MOST_LINES
}

const emsOf = (cell: Label): number => (typeof cell === 'string' ? 0.48 * cell.length : widthOf(cell.latex))

const isNumber = (cell: Label): boolean => /^(-?\d[\d.e/+-]*)?$/.test(textOf(cell))

function setColumn({ head, digits }: Column, given: readonly Cell[], room: number): SetColumn {
  const write = numberWriter(
    given.filter((cell) => typeof cell === 'number'),
    digits,
  )
  const cells = given.map((cell): Label => {
    if (typeof cell === 'string') return cell
    return typeof cell === 'number' ? write(cell) : { text: cell.text, latex: fitted(cell.latex, room) }
  })
  const [widest, width] = cells
    .map((cell) => [cell, emsOf(cell)] as const)
    .reduce((a, b) => (b[1] > a[1] ? b : a), [head, emsOf(head)])
  if (typeof widest === 'string' && width > WIDEST_TEXT)
    return { head, cells, alignment: 'wrapped', widest: '', width: Math.floor(Math.min(WIDEST_TEXT, room)) }
  return { head, cells, alignment: cells.every(isNumber) && width < WIDEST_TEXT ? 'right' : 'left', widest, width }
}

/** Writes all the numbers of a column with the same decimals. The largest of them gets the `given` digits. */
function numberWriter(values: readonly number[], given?: number): (value: number) => Label {
  const digits = given ?? 15
  const finite = values.filter(Number.isFinite)
  const largest = finite.reduce((most, value) => Math.max(most, Math.abs(value)), 0)
  const allowed = digits - 1 - Math.floor(Math.log10(largest || 1))
  const hasTiny = given === undefined && finite.some((value) => value !== 0 && Math.abs(value) < 1e-4)
  const isPlain = largest === 0 || (largest >= 1e-3 && allowed >= 0 && !hasTiny)
  const shown = (value: number): string =>
    isPlain ? value.toFixed(allowed) : value.toExponential(digits - 1).split('e')[0]
  const decimals = finite.reduce((most, value) => Math.max(most, /\.(\d*[1-9])/.exec(shown(value))?.[1].length ?? 0), 0)
  return (value) => {
    if (!Number.isFinite(value) || (!isPlain && value === 0)) return numberFormula(value)
    return decimalFormula(isPlain ? value.toFixed(decimals).replace(/^-(?=[0.]*$)/, '') : value.toExponential(decimals))
  }
}

/** The body of a pane, a row at a time. */
export const bodyOf = (pane: readonly SetColumn[]): Label[][] =>
  pane[0].cells.map((_, row) => pane.map(({ cells }) => cells[row]))
