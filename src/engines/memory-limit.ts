import { LefflerError } from '../error.js'

const MOST_BYTES = 2.5e9

/** Refuses a run that cannot fit, before anything is allocated. `what` is a plural, such as "4,096 steps". */
export function checkMemory(bytes: number, what: string, cure: string): void {
  if (bytes <= MOST_BYTES) return
  const gigabytes = (Math.ceil(bytes / 1e8) / 10).toLocaleString('en-US')
  throw new LefflerError(
    'limit',
    `${what} need ${gigabytes} GB of memory, and the limit is ${MOST_BYTES / 1e9} GB; ${cure}`,
  )
}
