import { expect, test } from 'vitest'
import { sweep } from '../../src/index.js'
import { leffler } from '../support/command.js'

const GROWTH = "y' = k*y; y(0) = c; t in [0, 1]"

test('every combination is solved, in the order of the grid, on this thread or on workers', async () => {
  const options = { vary: { k: '0.1:0.3:3', c: [1, '1/3'] }, at: { t: [0.5, 1] } }
  for (const backend of [undefined, 'threads']) {
    const seen = []
    const { rows } = await sweep(GROWTH, { ...options, backend, onRow: (row) => seen.push(row) })
    const lines = rows.flatMap(({ set, points }) => points.map((point) => ({ ...set, ...point })))
    expect(lines.map(({ k, c, t }) => [k, c, t])).toEqual(
      [0.1, 0.2, 0.3].flatMap((k) =>
        [1, 1 / 3].flatMap((c) => [
          [k, c, 0.5],
          [k, c, 1],
        ]),
      ),
    )
    for (const { k, c, t, y } of lines) expect(y).toBeCloseTo(c * Math.exp(k * t), 10)
    expect(seen).toHaveLength(rows.length)
  }
})

test('a failed point is a row with its reason, and the rest go on', async () => {
  const { rows } = await sweep("y' = y^2; y(0) = c; t in [0, 1]", { vary: { c: [2, 0.5] } })
  expect(rows[0]).toEqual({ set: { c: 2 }, points: [], warnings: [], failure: expect.stringMatching(/t = 0\.(5|49)/) })
  expect(rows[1].points[0].y).toBeCloseTo(1, 9)
})

test('a constant or an unknown may have the name of a field of a row', async () => {
  const { rows } = await sweep("error' = failure*error; error(0) = 1; t in [0, 1]", { vary: { failure: [2] }, at: 0.5 })
  expect(rows[0]).toMatchObject({ set: { failure: 2 }, points: [{ t: 0.5, error: expect.closeTo(Math.E, 9) }] })
  expect(rows[0].failure).toBeUndefined()
})

test.each([
  [{ vary: { k: [1] } }, /c has no value/],
  [{ vary: { k: [1], q: [1] } }, /no constant q/],
  [{ vary: { k: '1:2' } }, /from:to:count/],
  [{ vary: {} }, /nothing is varied/],
  [{ vary: { k: [1], c: [1] }, steps: 3 }, /no option steps/],
])('%j is refused before any solve', async (options, message) => {
  await expect(sweep(GROWTH, options)).rejects.toThrow(message)
})

test('a signal stops the workers', async () => {
  const controller = new AbortController()
  const options = {
    vary: { k: '0:1:1000', c: [1] },
    backend: 'threads',
    signal: controller.signal,
    onRow: () => controller.abort(),
  }
  await expect(sweep(GROWTH, options)).rejects.toMatchObject({ name: 'AbortError' })
})

test('the command writes one CSV row for each solve', () => {
  const { stdout } = leffler(['sweep', '-e', GROWTH, '--vary', 'k=0,1', '--set', 'c=2', '--format', 'csv'])
  const [head, ...rows] = stdout
    .trim()
    .split('\n')
    .map((line) => line.split(','))
  expect(head).toEqual(['k', 't', 'y', 'error', 'note'])
  expect(Number(rows[1][2])).toBeCloseTo(2 * Math.E, 9)
})
