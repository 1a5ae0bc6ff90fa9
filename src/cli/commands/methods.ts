import { Command } from 'commander'
import { type MethodInfo, methods } from '../../api/methods.js'
import { flagName } from '../../methods/options.js'
import { renderTable, type Table } from '../../render/table.js'
import { addProblemFlags, type ProblemFlags, readProblemFrom } from '../input.js'
import { addOutputFlags, emit, formatOf, type OutputFlags, toJson } from '../output.js'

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
  const subject = file === undefined && flags.equation === undefined ? undefined : readProblemFrom(file, flags)
  const list = methods(subject)
  const format = formatOf(flags)
  const table = flags.options
    ? optionTable(list.filter(({ fits }) => fits !== false))
    : subject
      ? fitTable(list)
      : summaryTable(list)
  emit(format === 'json' ? toJson(list) : renderTable(table, format), flags)
}

const tableOf = (heads: readonly string[], rows: Table['rows']): Table => ({
  columns: heads.map((head) => ({ head })),
  rows,
})

function summaryTable(list: readonly MethodInfo[]): Table {
  return tableOf(
    ['method', 'what it is'],
    list.map(({ name, summary }) => [name, summary]),
  )
}

function fitTable(list: readonly MethodInfo[]): Table {
  const sorted = list.toSorted((a, b) => Number(b.fits) - Number(a.fits))
  return tableOf(
    ['method', 'fits', 'what it is, or why not'],
    sorted.map(({ name, fits, reason, summary }) => [name, fits ? 'yes' : 'no', reason ?? summary]),
  )
}

function optionTable(list: readonly MethodInfo[]): Table {
  const rows = list.flatMap(({ name, options }) =>
    Object.entries(options).map(([option, { help, default: value }]) => [
      name,
      flagName(option),
      String(value ?? ''),
      help,
    ]),
  )
  return tableOf(['method', 'flag', 'default', 'meaning'], rows)
}
