import { Command } from 'commander'
import { DIGITS } from '../../api/arguments/options.js'
import { BASIS, MATRIX_OPTIONS, OperationalMatrix, readMatrix } from '../../api/operational-matrix.js'
import type { Given } from '../../methods/options.js'
import { optionsIn } from '../../methods/options.js'
import { decimalFormula } from '../../render/formula.js'
import { renderMatrix } from '../../render/results/operational-matrix.js'
import { addAssumeFlag, addOptionFlags } from '../flags.js'
import type { OutputFlags } from '../output.js'
import { addOutputFlags, emitResult } from '../output.js'

const EXAMPLES = `
Examples:
  leffler matrix legendre --alpha 1/2 --size 6
  leffler matrix chebyshev --operator caputo --alpha a --size 4 --format latex
  leffler matrix hybrid --alpha 3/4 --size 6 --degree 2 --digits 20`

export function matrixCommand(): Command {
  const command = new Command('matrix')
    .description('exact operational matrices of fractional integrals and derivatives')
    .argument('<basis>', BASIS.help)
  const { assume: _, ...options } = MATRIX_OPTIONS
  addAssumeFlag(addOptionFlags(command, { ...options, digits: DIGITS }))
  return addOutputFlags(command).addHelpText('after', EXAMPLES).action(run)
}

function run(basis: string, flags: Given & OutputFlags): void {
  const derived = readMatrix(basis, optionsIn(MATRIX_OPTIONS, flags))
  const matrix = new OperationalMatrix(derived)
  const { digits } = flags
  const values =
    digits === undefined ? undefined : matrix.toDecimal(DIGITS.read(digits, 'digits')).map((row) => row.map(String))
  const cells = values?.map((row) => row.map(decimalFormula))
  emitResult(
    flags,
    () => ({ ...matrix, values }),
    (format) => renderMatrix(derived, cells, format),
  )
}
