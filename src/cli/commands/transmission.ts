import { Command } from 'commander'
import { readTransmission, TRANSMISSION_OPTIONS, transmission } from '../../api/transmission.js'
import { renderTransmission } from '../../render/transmission.js'
import { addOptionFlags, collect, type Flags, pairsOf, valuesOf } from '../flags.js'
import { addOutputFlags, emit, formatOf, type OutputFlags, toJson } from '../output.js'

const EXAMPLES = `
Examples:
  leffler transmission 'r + i*xi2' --normal 0,1
  leffler transmission '-0.8*(i*xi)^a - 0.2*(-i*xi)^a' --set a=3/2`

export function transmissionCommand(): Command {
  const command = new Command('transmission')
    .description('the boundary exponents of an operator, from its symbol')
    .argument('<symbol>', 'in xi, or in xi1, xi2, ... and their length r; d/dx is i*xi')
    .option('--set <NAME=VALUE>', 'a value for a constant of the symbol', collect)
    // A symbol may start with a minus sign.
    .allowUnknownOption()
  addOptionFlags(command, TRANSMISSION_OPTIONS)
  return addOutputFlags(command).addHelpText('after', EXAMPLES).action(run)
}

function run(symbol: string, flags: Flags & OutputFlags & { set?: string[] }): void {
  const options = { ...valuesOf(flags, TRANSMISSION_OPTIONS), set: pairsOf('--set', flags.set) }
  const format = formatOf(flags)
  emit(
    format === 'json'
      ? toJson(transmission(symbol, options))
      : renderTransmission(readTransmission(symbol, options), format),
    flags,
  )
}
