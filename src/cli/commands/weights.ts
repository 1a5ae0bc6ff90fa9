import { Command } from 'commander'
import { DIGITS } from '../../api/arguments/options.js'
import { readWeights, WEIGHT_NAMES, WEIGHT_OPTIONS, Weights, weightDecimals } from '../../api/weights.js'
import { LefflerError } from '../../error.js'
import { freeSymbols } from '../../expr/tree/search.js'
import type { Given } from '../../methods/options.js'
import { optionsIn } from '../../methods/options.js'
import { decimalFormula } from '../../render/formula.js'
import { coefficientFormulas, renderWeights } from '../../render/results/weights.js'
import { listOf } from '../../wording.js'
import { addOptionFlags } from '../flags.js'
import type { OutputFlags } from '../output.js'
import { addOutputFlags, emitResult } from '../output.js'

const EXAMPLES = `
Examples:
  leffler weights gear --alpha 1/3 --count 21
  leffler weights gear --order 3 --alpha a --count 4 --format latex
  leffler weights --generating '2*(1 - z)/(1 + z)' --alpha -1/2 --digits 40`

export function weightsCommand(): Command {
  const command = new Command('weights')
    .description('exact tables of the weights of a difference rule')
    .argument('[rule]', listOf(WEIGHT_NAMES, 'or'))
    .option('--generating <FUNCTION>', 'in place of a rule: any rational function of z')
  addOptionFlags(command, { ...WEIGHT_OPTIONS, digits: DIGITS })
  return addOutputFlags(command).addHelpText('after', EXAMPLES).action(run)
}

function run(name: string | undefined, flags: Given & OutputFlags): void {
  const { generating, digits } = flags
  if ((name === undefined) === (generating === undefined))
    throw new LefflerError(
      'problem',
      `there ${name ? 'are two rules' : 'is no rule'}; give a name such as gear, or --generating`,
    )
  const set = readWeights(name ?? { generating }, optionsIn(WEIGHT_OPTIONS, flags))
  if (digits === undefined) {
    const doubles = (): Float64Array | undefined => (freeSymbols(set.alpha).size === 0 ? set.doubles() : undefined)
    emitResult(
      flags,
      () => new Weights(set),
      (format) => renderWeights(set, coefficientFormulas(set), doubles(), format),
    )
    return
  }
  const decimals = weightDecimals(set, DIGITS.read(digits, 'digits'))
  const [coefficients, values] = [decimals.coefficients, decimals.values].map((list) => list.map(decimalFormula))
  emitResult(
    flags,
    () => decimals,
    (format) => renderWeights(set, coefficients, values, format),
  )
}
