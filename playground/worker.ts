import type { Readout } from '../src/analysis/readout.js'
import { solveProblem } from '../src/analysis/solve.js'
import { nameToLatex } from '../src/expr/printing/latex-names.js'
import { allParts } from '../src/expr/syntax.js'
import { findAll } from '../src/expr/tree/search.js'
import { equal } from '../src/expr/tree/structure.js'
import { evaluate } from '../src/expr/values/evaluate.js'
import { LefflerError, report } from '../src/index.js'
import { problemToLatex } from '../src/problem/print.js'
import type { Problem } from '../src/problem/problem.js'
import { readProblem } from '../src/problem/read.js'
import { statementsOf } from '../src/problem/statement.js'
import { nameFormula } from '../src/render/formula.js'
import { solutionFigure } from '../src/render/plot/figures/solution.js'
import { figureToSvg } from '../src/render/plot/svg.js'
import { describeOperators } from '../src/render/results/heading.js'
import { errorLines } from '../src/render/results/solution.js'
import { renderTable, tableOf } from '../src/render/table.js'
import type { Answer, Constant, Order } from './messages.js'

/** The library, off the page's thread. A problem's text is only ever parsed: it can do nothing but be solved. */

const answer = (message: Answer): void => postMessage(message)

/** Points along each axis of the CSV, by the number of axes. */
const CSV_POINTS = [201, 41, 15, 7, 5]

/** A plot needs fewer digits, and a partial differential equation then answers far sooner. */
const PARTIAL_TOL = 1e-4

let last: { text: string; solution: Readout } | undefined

self.onmessage = async ({ data }: MessageEvent<Order>) => {
  try {
    answer(await carryOut(data))
  } catch (error) {
    if (error instanceof LefflerError)
      answer({ kind: 'fault', reason: error.reason, line: error.line, column: error.column })
    else answer({ kind: 'fault', reason: `leffler has a fault of its own (${error})` })
  }
}

async function carryOut({ text, download }: Order): Promise<Answer> {
  if (download === 'report')
    return { kind: 'file', name: 'report.html', content: await report(text, { format: 'html' }) }
  if (download === 'latex')
    return { kind: 'file', name: 'report.tex', content: await report(text, { format: 'latex' }) }
  const problem = readProblem(text)
  answer({ kind: 'read', latex: problemToLatex(problem), constants: constantsOf(problem) })
  const onProgress = (fraction: number): void => (fraction < 1 ? answer({ kind: 'progress', fraction }) : undefined)
  const tol = problem.kind === 'partial' ? PARTIAL_TOL : undefined
  if (last?.text !== text) last = { text, solution: await solveProblem(problem, { onProgress, tol }) }
  if (download === 'csv') return { kind: 'file', name: 'solution.csv', content: csvOf(last.solution) }
  const { approximation, error } = last.solution
  return {
    kind: 'solved',
    svg: await figureToSvg(solutionFigure(problem, approximation)),
    summary: [...describeOperators(problem).slice(0, 4), ...errorLines(error)].join('\n'),
    warnings: approximation.warnings,
  }
}

function csvOf(solution: Readout): string {
  const columns = Object.entries(solution.columns(CSV_POINTS[solution.variables.length - 1]))
  const rows = Array.from(columns[0][1], (_, row) => columns.map(([, values]) => values[row]))
  return `${renderTable(
    tableOf(
      columns.map(([name]) => nameFormula(name)),
      rows,
    ),
    'csv',
  )}\n`
}

function constantsOf({ statements, constants, equations }: Problem): Constant[] {
  const orders = findAll(
    equations.map(({ residual }) => residual),
    'fractional',
  ).map(({ order }) => order)
  return statementsOf(statements, 'relation')
    .flatMap(({ left, right }) => {
      const node = left.kind === 'name' ? constants.get(left.name) : undefined
      const isPlain = allParts(right).every(({ kind }) => kind !== 'name')
      if (left.kind !== 'name' || node?.kind !== 'number' || !isPlain || !right.span) return []
      const { start, end } = right.span
      return [
        {
          name: left.name,
          latex: nameToLatex(left.name),
          value: evaluate(node),
          start,
          end,
          isOrder: orders.some((order) => equal(order, node)),
        },
      ]
    })
    .filter(({ start }, k, all) => all.findIndex((other) => other.start === start) === k)
}
