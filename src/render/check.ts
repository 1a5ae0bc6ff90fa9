import type { Finding } from '../analysis/check/check.js'
import { shortNumber } from '../wording.js'
import type { Formula, Table } from './table.js'

/** "proved", "holds to 30 digits" or "fails". */
export function verdictText({ verdict, digits }: Pick<Finding, 'verdict' | 'digits'>): string {
  return verdict === 'holds' ? `holds to ${digits} digits` : verdict
}

/** "off by 0.25 at t = 0.5", for a statement that fails. */
function faultText({ at = {}, value, reason = '' }: Finding<Formula>): string {
  const place = Object.entries(at).map(([name, x]) => `${name} = ${x}`)
  return `${value === undefined ? reason : `off by ${shortNumber(value)}`}${place.length > 0 ? ` at ${place.join(', ')}` : ''}`
}

/** A statement a line, and under one that fails, where and by how much. */
export function findingLines(findings: readonly Finding<Formula>[]): string[] {
  const width = Math.max(...findings.map((finding) => verdictText(finding).length))
  return findings.flatMap((finding) => {
    const details = finding.verdict === 'fails' ? [faultText(finding)] : []
    if (finding.residual) details.push(`residual, left minus right: ${finding.residual.text}`)
    return [
      `${verdictText(finding).padEnd(width)}  ${finding.statement}`,
      ...details.map((line) => `${' '.repeat(width + 4)}${line}`),
    ]
  })
}

export function findingTable(findings: readonly Finding<Formula>[]): Table {
  return {
    columns: ['statement', 'verdict', 'where', 'residual'].map((head) => ({ head })),
    rows: findings.map((finding) => [
      finding.statement,
      verdictText(finding),
      faultText(finding),
      finding.residual ?? '',
    ]),
  }
}
