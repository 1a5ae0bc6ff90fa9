import { Command } from 'commander'
import { checkProblem, overallVerdict } from '../../analysis/check/check.js'
import { checkResultOf } from '../../api/check.js'
import { renderCheck } from '../../render/results/check.js'
import type { ProblemFlags } from '../input.js'
import { addProblemFlags, readProblemFrom } from '../input.js'
import type { OutputFlags } from '../output.js'
import { addOutputFlags, EXIT, emitResult } from '../output.js'

const EXAMPLES = `
Example:
  leffler check -e 'D^(1/2) y = 2*sqrt(t/pi); y(0) = 0; exact y = t'`

export function checkCommand(): Command {
  const command = new Command('check').description('whether the exact lines really solve the problem')
  return addOutputFlags(addProblemFlags(command)).addHelpText('after', EXAMPLES).action(run)
}

function run(file: string | undefined, flags: ProblemFlags & OutputFlags): void {
  const problem = readProblemFrom(file, flags)
  const findings = checkProblem(problem)
  emitResult(
    flags,
    () => checkResultOf(problem, findings),
    (format) => renderCheck(problem, findings, format),
  )
  if (overallVerdict(findings).verdict === 'fails') process.exitCode = EXIT.mathematics
}
