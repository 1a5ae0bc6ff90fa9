import { test } from 'vitest'

/**
 * A test of a back end that may be missing. `missing` gives the reason if it is, and the test is then reported as
 * skipped; where CI=true, as failed.
 */
export function backendTest(name, missing, work) {
  test(name, async ({ skip }) => {
    const reason = await missing?.()
    if (reason && process.env.CI === 'true') throw new Error(`a back end is missing: ${reason}`)
    if (reason) skip(reason)
    await work()
  })
}
