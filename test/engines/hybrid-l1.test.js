import { expect } from 'vitest'
import { solve } from '../../src/index.js'
import { backendTest } from '../support/backends.js'
import { missingGpu } from '../support/gpu.js'

const method = 'l1-explicit'

backendTest("the paper's benchmark has the values of the direct sum", missingGpu, async () => {
  const text = `caputo(u, t, 0.9 - t/200) = -cos(t)^2/20*u^2 + (1 - t/200)*u + sin(t)^2/20; u(0) = 0; t in [0, 10]`
  const solution = await solve(text, { method, steps: 1000, backend: 'webgpu' })
  expect(solution.stats.backend).toBe('webgpu')
  for (const [t, u] of [
    [5, 2.81446716],
    [10, 23.29337585],
  ])
    expect(solution.at({ t }).u).toBeCloseTo(u, 7)
})

const PROBLEMS = [
  'caputo(u, t, 1/2 + t/4, order = past) = 1 - u^2; u(0) = 1/4',
  'caputo(u, t, 1/2 + t/4, order = lag) = 1 - u^2; u(0) = 1/4',
  'caputo(u, t, 2/3) = v; caputo(v, t, 2/3) = -sin(u); diff(w, t) = u; u(0) = 1; v(0) = 0; w(0) = 0',
]

for (const text of PROBLEMS)
  backendTest(`${text} agrees with js`, missingGpu, async () => {
    const at = async (backend) => (await solve(`${text}; t in [0, 1]`, { method, steps: 450, backend })).at({ t: 1 })
    const expected = await at('js')
    for (const [name, value] of Object.entries(await at('webgpu'))) expect(value).toBeCloseTo(expected[name], 9)
  })
