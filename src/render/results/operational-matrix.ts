import type { DerivedMatrix } from '../../derive/operational-matrix/index.js'
import { toLatex } from '../../expr/printing/latex.js'
import { toText } from '../../expr/printing/text.js'
import { isOne, mul } from '../../expr/tree/arithmetic.js'
import type { Formula } from '../formula.js'
import { displayed, nodeFormula } from '../formula.js'
import { renderTable, type TableFormat, tableOf } from '../table.js'

type Cells = readonly (readonly Formula[])[]

const OPERATORS = { fracint: 'J', caputo: '{}^{C}\\!D', rl: '{}^{RL}\\!D' } as const

const exactCells = ({ entries }: DerivedMatrix): Cells => entries.map((row) => row.map(nodeFormula))

/** The rule, for math mode. An `array` takes any number of columns, where `pmatrix` stops at ten. */
export function matrixToLatex(matrix: DerivedMatrix, values?: Cells): string {
  const { request, factor, assumption } = matrix
  const rows = (values ?? exactCells(matrix)).map((row) => row.map(({ latex }) => latex).join(' & '))
  const array = `\\left(\\begin{array}{${'c'.repeat(rows.length)}}\n${rows.join(' \\\\[1ex]\n')}\n\\end{array}\\right)`
  const front = values || isOne(factor) ? '' : `${toLatex(factor)} `
  const range = assumption ? `, \\quad ${toLatex(assumption)}` : ''
  return `${OPERATORS[request.operator]}^{${toLatex(request.alpha)}} \\Psi \\approx ${front}${array} \\Psi${range}`
}

/** The exact matrix, or its `values`, which include the factor. So do the cells in CSV, which is the table alone. */
export function renderMatrix(matrix: DerivedMatrix, values: Cells | undefined, format: TableFormat): string {
  if (format === 'latex' || format === 'markdown') return displayed(matrixToLatex(matrix, values), format)
  const { request, factor, entries, assumption } = matrix
  const exact = format === 'csv' ? entries.map((row) => row.map((entry) => mul(factor, entry))) : entries
  const cells = values ?? exactCells({ ...matrix, entries: exact })
  const rows = cells.map((row, i) => [i, ...row])
  const table = renderTable(tableOf(['i', ...cells.keys()].map(String), rows), format)
  if (format === 'csv') return table
  const rule = `${request.operator}(psi_i, x, ${toText(request.alpha)}) ~ ${values ? '' : 'factor * '}sum of P_ij psi_j`
  const lines = [`${rule}, in the ${request.basis} basis${assumption ? `, for ${toText(assumption)}` : ''}`]
  return [...lines, ...(values ? [] : [`factor = ${toText(factor)}`]), '', table].join('\n')
}
