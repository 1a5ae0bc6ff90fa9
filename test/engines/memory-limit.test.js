import { afterEach, expect, test, vi } from 'vitest'
import { checkSystemSize } from '../../src/engines/collocate/index.js'
import { checkMemory } from '../../src/engines/memory-limit.js'

afterEach(() => vi.unstubAllEnvs())

test('a refusal gives the need, the limit and the way to raise it', () => {
  vi.stubEnv('LEFFLER_MEMORY_GB', undefined)
  expect(() => checkMemory(3e9, '9 steps', 'take fewer')).toThrow(
    /9 steps need 3 GB of memory, and the limit is 2.5 GB; take fewer, or raise .* LEFFLER_MEMORY_GB/,
  )
})

test('LEFFLER_MEMORY_GB moves the limit, for dense systems too', () => {
  vi.stubEnv('LEFFLER_MEMORY_GB', '8')
  expect(() => checkSystemSize(20_000)).not.toThrow()
  expect(() => checkSystemSize(25_000)).toThrow(/25,000 coefficients need 10 GB of memory, and the limit is 8 GB/)
})

test.each(['8GB', '0', '-1'])('LEFFLER_MEMORY_GB=%s is refused', (setting) => {
  vi.stubEnv('LEFFLER_MEMORY_GB', setting)
  expect(() => checkMemory(1, 'steps', 'take fewer')).toThrow(/set it to a positive number/)
})

test('without a process, as in a browser, the default holds and the variable is not named', () => {
  vi.stubGlobal('process', undefined)
  let message
  try {
    checkMemory(3e9, '9 steps', 'take fewer')
  } catch (error) {
    message = error.message
  }
  vi.unstubAllGlobals()
  expect(message).toBe('9 steps need 3 GB of memory, and the limit is 2.5 GB; take fewer')
})
