import { Command } from 'commander'
import { BASIS, MATRIX_OPTIONS, OperationalMatrix, readMatrix } from '../../api/operational-matrix.js'
import { DIGITS } from '../../api/weights.js'
import { renderMatrix } from '../../render/operational-matrix.js'
import { decimalFormula } from '../../render/weights.js'
import { addOptionFlags, type Flags, valuesOf } from '../flags.js'
import { addOutputFlags, emit, formatOf, type OutputFlags, toJson } from '../output.js'

const EXAMPLES = `
Examples:
  leffler matrix legendre --alpha 1/2 --size 6
  leffler matrix chebyshev --operator caputo --alpha a --size 4 --format latex
  leffler matrix hybrid --alpha 3/4 --size 6 --degree 2 --digits 20`

export function matrixCommand(): Command {
  const command = new Command('matrix')
    .description('exact operational matrices of fractional integrals and derivatives')
    .argument('<basis>', BASIS.help)
  addOptionFlags(command, { ...MATRIX_OPTIONS, digits: DIGITS })
  return addOutputFlags(command).addHelpText('after', EXAMPLES).action(run)
}

function run(basis: string, flags: Flags & OutputFlags): void {
  const derived = readMatrix(basis, valuesOf(flags, MATRIX_OPTIONS))
  const matrix = new OperationalMatrix(derived)
  const digits = flags.digits === undefined ? undefined : DIGITS.read(flags.digits, 'digits')
  const values = digits === undefined ? undefined : matrix.toDecimal(digits).map((row) => row.map(String))
  const format = formatOf(flags)
  const cells = values?.map((row) => row.map(decimalFormula))
  emit(format === 'json' ? toJson({ ...matrix, values }) : renderMatrix(derived, cells, format), flags)
}
