import { Command } from 'commander'
import { DIGITS, formulaOf, numeric, readWeights, WEIGHT_NAMES, WEIGHT_OPTIONS, Weights } from '../../api/weights.js'
import { settledDecimals } from '../../derive/power-series/settle.js'
import type { WeightSet } from '../../derive/weights/weight-set.js'
import { LefflerError } from '../../error.js'
import { toDecimal } from '../../expr/decimal.js'
import { freeSymbols } from '../../expr/search.js'
import { decimalFormula, renderWeights } from '../../render/weights.js'
import { listOf } from '../../wording.js'
import { addOptionFlags, type Flags, valuesOf } from '../flags.js'
import { addOutputFlags, emit, type Format, formatOf, type OutputFlags, toJson } from '../output.js'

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

function run(name: string | undefined, flags: Flags & OutputFlags): void {
  const { generating, digits } = flags
  if ((name === undefined) === (generating === undefined))
    throw new LefflerError(
      'problem',
      `there ${name ? 'are two rules' : 'is no rule'}; give a name such as gear, or --generating`,
    )
  const set = readWeights(name ?? { generating }, valuesOf(flags, WEIGHT_OPTIONS))
  const format = formatOf(flags)
  emit(
    digits === undefined ? exactly(set, format) : inDecimals(numeric(set), DIGITS.read(digits, 'digits'), format),
    flags,
  )
}

function exactly(set: WeightSet, format: Format): string {
  const weights = new Weights(set)
  if (format === 'json') return toJson(weights)
  const coefficients = weights.coefficients.map(formulaOf)
  return renderWeights(set, coefficients, freeSymbols(set.alpha).size === 0 ? set.doubles() : undefined, format)
}

function inDecimals(set: WeightSet, digits: number, format: Format): string {
  const coefficients = settledDecimals((ring) => set.coefficientsIn(ring), digits).map(String)
  const weights = new Weights(set).toDecimal(digits).map(String)
  if (format === 'json') return toJson({ factor: String(toDecimal(set.factor, digits)), coefficients, weights })
  return renderWeights(set, coefficients.map(decimalFormula), weights.map(decimalFormula), format)
}
