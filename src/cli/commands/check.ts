import { Command } from 'commander'
import { type CheckResult, check } from '../../api/check.js'
import { findingLines, findingTable, verdictText } from '../../render/check.js'
import { renderTable } from '../../render/table.js'
import { addProblemFlags, type ProblemFlags, readProblemFrom } from '../input.js'
import { addOutputFlags, emit, type Format, formatOf, type OutputFlags, toJson } from '../output.js'

const EXAMPLES = `
Example:
  leffler check -e 'D^(1/2) y = 2*sqrt(t/pi); y(0) = 0; exact y = t'`

export function checkCommand(): Command {
  const command = new Command('check').description('whether the exact lines really solve the problem')
  return addOutputFlags(addProblemFlags(command)).addHelpText('after', EXAMPLES).action(run)
}

async function run(file: string | undefined, flags: ProblemFlags & OutputFlags): Promise<void> {
  const result = await check(readProblemFrom(file, flags))
  emit(render(formatOf(flags), result), flags)
  if (result.verdict === 'fails') process.exitCode = 1
}

function render(format: Format, result: CheckResult): string {
  if (format === 'json') return toJson(result)
  const findings = result.statements.map(({ residual, ...rest }) => ({
    ...rest,
    residual: residual && { text: residual.toString(), latex: residual.toLatex() },
  }))
  if (format !== 'text') return renderTable(findingTable(findings), format)
  const assuming = result.assumptions.length > 0 ? `, assuming ${result.assumptions.join(' and ')}` : ''
  return [
    ...findingLines(findings),
    '',
    `The solution ${result.verdict === 'proved' ? 'is ' : ''}${verdictText(result)}${assuming}.`,
  ].join('\n')
}
