/** The exact parts of a report: the check of an exact solution, and a closed form or a series. */

import { checkProblem, doubtsOfExact, overallVerdict } from '../../../analysis/check/check.js'
import { solveProblem } from '../../../analysis/solve.js'
import { toLatex } from '../../../expr/printing/latex.js'
import { isZero } from '../../../expr/tree/arithmetic.js'
import { unknown } from '../../../expr/tree/operators.js'
import { refusalOf } from '../../../methods/fit.js'
import { exactFormulas, laplace } from '../../../methods/laplace.js'
import { SERIES_METHODS } from '../../../methods/series/index.js'
import type { SeriesName, SeriesRequest } from '../../../methods/series/solution-series.js'
import { SolutionSeries } from '../../../methods/series/solution-series.js'
import { shortNumber } from '../../../wording.js'
import { nameFormula, numberFormula } from '../../formula.js'
import { aligned } from '../../long-formula.js'
import { seriesToLatex } from '../../results/series.js'
import { type Block, formula, paragraph, type Section, warning } from '../document.js'
import { attempt, type Study } from './study.js'

/** Characters of LaTeX that fill about half a page. */
const LONGEST_FORMULA = 2500

const MOST_TERMS = 6
const SHORTENED_TERMS = 3

export function checkBlocks({ problem }: Study): Promise<Block[]> {
  return attempt('The check of the exact solution', () => {
    if (problem.exact.size < problem.unknowns.length) return []
    const findings = checkProblem(problem)
    const doubts = doubtsOfExact(findings)
    if (doubts.length > 0) return doubts.map((doubt) => warning(doubt))
    const { digits } = overallVerdict(findings)
    const how = digits === undefined ? ', as is proved symbolically' : ` to ${digits} digits, at the points tried`
    return [paragraph(`Put into the problem, it satisfies every statement${how}.`)]
  })
}

/** The series that the caller chose; else a closed form, if there is one; else the power series. */
export async function formulaSection(study: Study): Promise<Section> {
  const isChosen = SERIES_METHODS.includes(study.request.method)
  const closed = isChosen ? [] : await attempt('The closed form', () => closedFormBlocks(study))
  if (closed.some(({ kind }) => kind === 'formula')) return { title: 'Closed form', blocks: closed }
  return { title: 'Series', blocks: await attempt('The series', () => seriesBlocks(study, isChosen)) }
}

/** The roots that have no closed form come as long decimals. */
const LONG_DECIMAL = /\d+\.\d{12,}/g

/** With numerical roots, a closed form says less than the series, and is shown only if `laplace` was chosen. */
async function closedFormBlocks({ problem, request, inTime }: Study): Promise<Block[]> {
  if (refusalOf(laplace, problem) !== undefined) return []
  const formulas =
    request.method === laplace
      ? (await inTime((signal) => solveProblem(problem, { method: laplace.name, signal }))).approximation.expressions
      : exactFormulas(problem)
  const variables = problem.variables.map(({ name }) => name)
  const rows = (formulas ?? []).map((node, k) => {
    const exact = toLatex(node)
    const rounded = exact.replace(LONG_DECIMAL, (digits) => numberFormula(Number(digits), 6).latex)
    return `${toLatex(unknown(problem.unknowns[k], variables))} ${rounded === exact ? '=' : '\\approx'} {} & ${rounded}`
  })
  const latex = aligned(rows)
  if (rows.length === 0 || latex.length > LONGEST_FORMULA) return []
  const legend = paragraph('Here ', nameFormula('E'), ' is the Mittag-Leffler function.')
  return [paragraph('The Laplace transform gives'), formula(latex), ...(latex.includes('E_') ? [legend] : [])]
}

const INTRODUCTIONS: Readonly<Record<SeriesName, string>> = {
  'power-series': 'The power series of the solution starts',
  adomian: "The solution is the sum of Adomian's components. The first are",
  'modified-dtm': 'The first terms of the differential transform give',
  'spectral-decomposition': 'The expansion in Mittag-Leffler modes starts',
}

function seriesBlocks({ problem, request, options }: Study, isChosen: boolean): Block[] {
  const chosen = (
    isChosen ? { method: request.method.name, variant: options.variant } : { method: 'power-series' }
  ) as SeriesRequest
  const first = isChosen && options.terms !== undefined ? Math.min(Number(options.terms), MOST_TERMS) : undefined
  const longest = new SolutionSeries(problem, { ...chosen, terms: first })
  for (const terms of [undefined, ...shorterLengths(longest)]) {
    const series = terms === undefined ? longest : new SolutionSeries(problem, { ...chosen, terms })
    const latex = seriesToLatex(series)
    if (latex.length <= LONGEST_FORMULA)
      return [paragraph(INTRODUCTIONS[series.method]), formula(latex), ...reachOf(series)]
  }
  return []
}

/** Values of `terms` that end on a term that is not zero, falling. With orders such as 7/10, most terms are zero. */
function shorterLengths({ terms }: SolutionSeries): number[] {
  const isShown = (k: number): boolean => terms.some((list) => list[k].some(({ coefficient }) => !isZero(coefficient)))
  const ends = [...terms[0].keys()].filter((k) => k > 0 && isShown(k))
  return ends.slice(0, SHORTENED_TERMS).reverse()
}

function reachOf({ method, radius }: SolutionSeries): Block[] {
  if (method !== 'power-series' || radius === undefined) return []
  if (radius === 0) return [paragraph('It is only asymptotic.')]
  const reach = Number.isFinite(radius) ? `within about ${shortNumber(radius)} of the start` : 'everywhere'
  return [paragraph(`Judging by its later terms, it converges ${reach}.`)]
}
