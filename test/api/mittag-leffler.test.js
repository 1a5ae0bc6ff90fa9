import { fileURLToPath } from 'node:url'
import { build } from 'esbuild'
import { expect, test } from 'vitest'
import { mittagLeffler } from '../../src/api/mittag-leffler.js'
import { Fraction } from '../../src/number/rational.js'

test('the value has the form of the argument', () => {
  expect(mittagLeffler(1, { alpha: 1 })).toBeCloseTo(Math.E, 14)
  const { re, im } = mittagLeffler({ re: 0, im: 2 }, { alpha: 1 })
  expect(Math.hypot(re - Math.cos(2), im - Math.sin(2))).toBeLessThan(1e-15)
  const values = mittagLeffler(Float64Array.of(0, Number.NaN, -Infinity), { alpha: 0.5, beta: 3 })
  expect(values).toEqual(Float64Array.of(0.5, Number.NaN, 0))
})

test('a parameter may be text or a Fraction', () => {
  const value = mittagLeffler(-2, { alpha: 0.5, beta: 0.75, gamma: 2 })
  expect(mittagLeffler(-2, { alpha: '1/2', beta: new Fraction(3, 4), gamma: '2' })).toBe(value)
})

test.each([
  [1, undefined, 'alpha is missing; give it'],
  [1, 0.5, 'the options of mittagLeffler must be an object, not 0.5'],
  [1, { alpha: 0 }, 'alpha must be a positive number, not 0'],
  [1, { alpha: 1, beta: Infinity }, 'beta must be a finite real number, not Infinity'],
  [1, { alpha: 1, gamma: null }, 'gamma must be a finite real number, not null'],
  [1, { alpha: 1, betta: 2 }, 'mittagLeffler has no option betta; it takes alpha, beta and gamma'],
  [[1, 2], { alpha: 1 }, 'z must be a number, { re, im } or a Float64Array, not an array'],
  [null, { alpha: 1 }, 'z must be a number'],
  [{ re: 1 }, { alpha: 1 }, 'z must be a number'],
  [-1e9, { alpha: 0.5, beta: -1e9 }, 'cannot reach its accuracy at -1000000000'],
])('%j with %j is refused', (z, options, message) => {
  expect(() => mittagLeffler(z, options)).toThrow(message)
})

test('a browser bundle of it alone is under 30 kB', async () => {
  const entryPoints = [fileURLToPath(new URL('../../src/api/mittag-leffler.ts', import.meta.url))]
  const { outputFiles } = await build({ entryPoints, bundle: true, minify: true, format: 'esm', write: false })
  expect(outputFiles[0].contents.length).toBeLessThan(30_000)
})
