import { Command } from 'commander'
import { type MethodInfo, methods } from '../../api/methods.js'
import { flagName } from '../../methods/options.js'
import type { Table } from '../../render/table.js'
import { renderTable, tableOf } from '../../render/table.js'
import type { ProblemFlags } from '../input.js'
import { addProblemFlags, inputOf } from '../input.js'
import type { OutputFlags } from '../output.js'
import { addOutputFlags, emitResult } from '../output.js'

export function methodsCommand(): Command {
  const command = new Command('methods').description(
    'the methods; or those that fit a problem, and why the others do not',
  )
  return addOutputFlags(addProblemFlags(command))
    .option('--options', "list each method's options and their defaults")
    .addHelpText('after', '\nExample:\n  leffler methods examples/oscillator.fde')
    .action(run)
}

function run(file: string | undefined, flags: ProblemFlags & OutputFlags & { options?: boolean }): void {
  const hasProblem = (file ?? flags.equation ?? flags.set ?? flags.assume) !== undefined
  const input = hasProblem ? inputOf(file, flags) : undefined
  const list = methods(input?.text, { set: input?.set })
  const tableFor = flags.options ? optionTable : hasProblem ? fitTable : summaryTable
  emitResult(
    flags,
    () => list,
    (format) => renderTable(tableFor(list), format),
  )
}

function summaryTable(list: readonly MethodInfo[]): Table {
  const rows = list.map(({ name, summary }) => [name, summary])
  return tableOf(['method', 'what it is'], rows)
}

function fitTable(list: readonly MethodInfo[]): Table {
  const sorted = list.toSorted((a, b) => Number(b.fits) - Number(a.fits))
  const rows = sorted.map(({ name, fits, reason, summary }) => [name, fits ? 'yes' : 'no', reason ?? summary])
  return tableOf(['method', 'fits', 'what it is, or why not'], rows)
}

function optionTable(list: readonly MethodInfo[]): Table {
  const rowsOf = ({ name, options }: MethodInfo): string[][] =>
    Object.entries(options).map(([key, option]) => [name, flagName(key), String(option.default ?? ''), option.help])
  return tableOf(['method', 'flag', 'default', 'meaning'], list.filter(({ fits }) => fits !== false).flatMap(rowsOf))
}
