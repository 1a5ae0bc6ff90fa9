import { checkCommand } from './check.js'
import { convergeCommand } from './converge.js'
import { evalCommand } from './eval.js'
import { matrixCommand } from './matrix.js'
import { methodsCommand } from './methods.js'
import { playgroundCommand } from './playground.js'
import { reportCommand } from './report.js'
import { schemeCommand } from './scheme.js'
import { seriesCommand } from './series.js'
import { sweepCommand } from './sweep.js'
import { transmissionCommand } from './transmission.js'
import { weightsCommand } from './weights.js'

/** Every command but `solve`, in the order of the help. */
export const OTHER_COMMANDS = [
  methodsCommand,
  convergeCommand,
  sweepCommand,
  checkCommand,
  evalCommand,
  seriesCommand,
  weightsCommand,
  matrixCommand,
  transmissionCommand,
  schemeCommand,
  reportCommand,
  playgroundCommand,
]
