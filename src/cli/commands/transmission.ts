import { Command } from 'commander'
import { readTransmission, TRANSMISSION_OPTIONS, transmissionOf } from '../../api/transmission.js'
import type { Given } from '../../methods/options.js'
import { optionsIn } from '../../methods/options.js'
import { renderTransmission } from '../../render/results/transmission.js'
import { addOptionFlags, addSetFlag, pairsOf } from '../flags.js'
import type { OutputFlags } from '../output.js'
import { addOutputFlags, emitResult } from '../output.js'

const EXAMPLES = `
Examples:
  leffler transmission 'r + i*xi2' --normal 0,1
  leffler transmission '-0.8*(i*xi)^a - 0.2*(-i*xi)^a' --set a=3/2`

export function transmissionCommand(): Command {
  const command = new Command('transmission')
    .description('the boundary exponents of an operator, from its symbol')
    .argument('<symbol>', 'in xi, or in xi1, xi2, ... and their length r; d/dx is i*xi')
    // A symbol may start with a minus sign.
    .allowUnknownOption()
  addOptionFlags(addSetFlag(command), TRANSMISSION_OPTIONS)
  return addOutputFlags(command).addHelpText('after', EXAMPLES).action(run)
}

function run(symbol: string, flags: Given & OutputFlags & { set?: string[] }): void {
  const analysis = readTransmission(symbol, {
    ...optionsIn(TRANSMISSION_OPTIONS, flags),
    set: pairsOf('--set', flags.set),
  })
  emitResult(
    flags,
    () => transmissionOf(analysis),
    (format) => renderTransmission(analysis, format),
  )
}
