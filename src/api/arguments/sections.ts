/** Sections that the caller writes. Strings in them are plain text: only an expression or a fraction becomes a formula. */

import { LefflerError } from '../../error.js'
import { badValue, choice, optional, readBy, readOptions, text } from '../../methods/options.js'
import type { Label } from '../../render/formula.js'
import { nodeFormula } from '../../render/formula.js'
import { distinctColour } from '../../render/plot/colours.js'
import type { Figure, Trace } from '../../render/plot/figure.js'
import { type Block, figure, paragraph, type Section, table } from '../../render/report/document.js'
import type { Cell } from '../../render/table.js'
import { tableOf } from '../../render/table.js'
import type { ExprLike } from '../expr.js'
import { nodeOf } from './values.js'

export interface ReportSection {
  readonly title: string
  /** One paragraph: text, or pieces of text and expressions. */
  readonly text?: string | readonly ExprLike[]
  readonly table?: {
    readonly caption?: string
    readonly columns: readonly ExprLike[]
    readonly rows: readonly (readonly ExprLike[])[]
  }
  readonly plot?: {
    readonly caption?: string
    /** The labels of the axes. */
    readonly x: ExprLike
    readonly y: ExprLike
    /** The axes that are logarithmic. */
    readonly log?: 'x' | 'y' | 'xy'
    readonly curves: readonly {
      readonly x: ArrayLike<number>
      readonly y: ArrayLike<number>
      readonly label?: ExprLike
      /** A dashed curve with no label has the colour of the one before it. */
      readonly style?: 'line' | 'dashed' | 'marked'
    }[]
  }
}

function itemsOf(value: unknown, name: string): unknown[] {
  if (Array.isArray(value) || value instanceof Float64Array) return Array.from(value)
  throw badValue(name, value, 'an array')
}

const labelOf = (value: unknown, name: string): Label =>
  typeof value === 'string' ? value : nodeFormula(nodeOf(value, name))

function phraseOf(value: unknown, name: string): Label[] {
  const pieces = [value].flat().map((piece) => labelOf(piece, name))
  return pieces.map((piece) => (typeof piece === 'string' ? piece.replace(/\s+/g, ' ') : piece))
}

const LIST = readBy(itemsOf)
const LABEL = readBy(labelOf)

export function readSections(given: unknown): Section[] {
  return itemsOf(given ?? [], 'sections').map((section) => {
    const fields = { title: text(''), text: readBy(phraseOf), table: readBy(readTable), plot: readBy(readPlot) }
    const { title, text: words, table, plot } = readOptions(fields, section, 'a section')
    if (title === undefined) throw badValue('the title of a section', title, 'a string')
    return {
      title,
      blocks: [...(words ? [paragraph(...words)] : []), ...(table ? [table] : []), ...(plot ? [figure(plot)] : [])],
    }
  })
}

function readTable(given: unknown): Block {
  const {
    caption,
    columns = [],
    rows = [],
  } = readOptions({ caption: text(''), columns: LIST, rows: LIST }, given, 'a table')
  if (columns.length === 0) throw new LefflerError('problem', 'a table has no columns; list their headings')
  const rowOf = (row: unknown, k: number): Cell[] => {
    const cells = itemsOf(row, 'a row').map((cell) => (typeof cell === 'number' ? cell : labelOf(cell, 'a cell')))
    if (cells.length === columns.length) return cells
    throw new LefflerError(
      'problem',
      `row ${k + 1} of a table has ${cells.length} cells; give ${columns.length}, one for each column`,
    )
  }
  const content = tableOf(
    columns.map((head) => labelOf(head, 'a heading')),
    rows.map(rowOf),
  )
  return table(content, ...(caption ? [caption] : []))
}

function readPlot(given: unknown): Figure {
  const fields = { caption: text(''), x: LABEL, y: LABEL, log: optional(choice('', ['x', 'y', 'xy'])), curves: LIST }
  const { caption, x = '', y = '', log = '', curves = [] } = readOptions(fields, given, 'a plot')
  let colours = 0
  const traces = curves.map((curve): Trace => {
    const style = choice('', ['line', 'dashed', 'marked'])
    const { x = [], y = [], label, ...look } = readOptions({ x: LIST, y: LIST, label: LABEL, style }, curve, 'a curve')
    if (x.length !== y.length || [...x, ...y].some((value) => typeof value !== 'number'))
      throw new LefflerError(
        'problem',
        'the x and y of a curve do not pair up; give two lists of numbers, of one length',
      )
    if (look.style !== 'dashed' || label || colours === 0) colours++
    return { ...look, label, points: x.map((u, k) => [Number(u), Number(y[k])]), colour: distinctColour(colours - 1) }
  })
  return {
    caption: caption ? [caption] : [],
    x: { label: x, isLog: log.includes('x') },
    y: { label: y, isLog: log.includes('y') },
    traces,
  }
}
