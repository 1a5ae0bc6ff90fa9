import { expect } from 'vitest'
import { LefflerError } from '../../src/error.js'

/** The LefflerError that `work` throws. Anything else fails the test. */
export function refusalOf(work) {
  try {
    work()
  } catch (error) {
    if (error instanceof LefflerError) return error
    throw error
  }
  return expect.unreachable('nothing was refused')
}
