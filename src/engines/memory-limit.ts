import { LefflerError } from '../error.js'

const DEFAULT_GIGABYTES = 2.5

/** Refuses a run that cannot fit, before anything is allocated. `what` is a plural, such as "4,096 steps". */
export function checkMemory(bytes: number, what: string, cure: string): void {
  const limit = gigabytesAllowed()
  if (bytes <= 1e9 * limit) return
  const gigabytes = (Math.ceil(bytes / 1e8) / 10).toLocaleString('en-US')
  const raise = globalThis.process?.env ? ', or raise the limit with the environment variable LEFFLER_MEMORY_GB' : ''
  throw new LefflerError(
    'limit',
    `${what} need ${gigabytes} GB of memory, and the limit is ${limit} GB; ${cure}${raise}`,
  )
}

/** A browser has no environment, and keeps the default. */
function gigabytesAllowed(): number {
  const setting = globalThis.process?.env?.LEFFLER_MEMORY_GB
  if (!setting) return DEFAULT_GIGABYTES
  const limit = Number(setting)
  if (Number.isFinite(limit) && limit > 0) return limit
  throw new LefflerError(
    'problem',
    `LEFFLER_MEMORY_GB is "${setting}"; set it to a positive number of gigabytes, such as 8`,
  )
}
