import type { Finding } from '../../analysis/check/check.js'
import { overallVerdict } from '../../analysis/check/check.js'
import { toText } from '../../expr/printing/text.js'
import type { Problem } from '../../problem/problem.js'
import { shortNumber } from '../../wording.js'
import { nodeFormula } from '../formula.js'
import type { Cell, TableFormat } from '../table.js'
import { renderTable, tableOf } from '../table.js'
import { assumptionsOf } from './heading.js'

/** "proved", "holds to 30 digits" or "fails". */
function verdictText({ verdict, digits }: Pick<Finding, 'verdict' | 'digits'>): string {
  return verdict === 'holds' ? `holds to ${digits} digits` : verdict
}

/** "off by 0.25 at t = 0.5", for a statement that fails. */
function faultText({ at = {}, value, reason = '' }: Finding): string {
  const place = Object.entries(at).map(([name, x]) => `${name} = ${x}`)
  return `${value === undefined ? reason : `off by ${shortNumber(value)}`}${place.length > 0 ? ` at ${place.join(', ')}` : ''}`
}

/** A statement a line, and under one that fails, where and by how much. */
function findingLines(findings: readonly Finding[]): string[] {
  const width = Math.max(...findings.map((finding) => verdictText(finding).length))
  return findings.flatMap((finding) => {
    const details = finding.verdict === 'fails' ? [faultText(finding)] : []
    if (finding.residual) details.push(`residual, left minus right: ${toText(finding.residual)}`)
    return [
      `${verdictText(finding).padEnd(width)}  ${finding.statement}`,
      ...details.map((line) => `${' '.repeat(width + 4)}${line}`),
    ]
  })
}

export function renderCheck(problem: Problem, findings: readonly Finding[], format: TableFormat): string {
  if (format !== 'text')
    return renderTable(tableOf(['statement', 'verdict', 'where', 'residual'], findings.map(rowOf)), format)
  const overall = overallVerdict(findings)
  const assumed = assumptionsOf(problem)
  const assuming = assumed.length > 0 ? `, assuming ${assumed.join(' and ')}` : ''
  const verdict = `The solution ${overall.verdict === 'proved' ? 'is ' : ''}${verdictText(overall)}${assuming}.`
  return [...findingLines(findings), '', verdict].join('\n')
}

function rowOf(finding: Finding): Cell[] {
  const { statement, residual } = finding
  return [statement, verdictText(finding), faultText(finding), residual ? nodeFormula(residual) : '']
}
