import { auto } from '../methods/auto/index.js'
import type { Given } from '../methods/options.js'
import { methodNameIn, readRequest } from '../methods/request.js'
import { runMethod } from '../methods/run.js'
import type { Problem } from '../problem/problem.js'
import { Readout } from './readout.js'

/** Checks the options, and runs the method that they name. */
export async function solveProblem(problem: Problem, given: Given): Promise<Readout> {
  const name = methodNameIn(given)
  // Most solves are auto's, and need not wait for every other method to load.
  const method = name === auto.name ? auto : (await import('../methods/registry.js')).methodNamed(name)
  const request = readRequest(method, problem, given)
  const approximation = await runMethod(problem, request)
  request.run.monitor.finish()
  return new Readout(problem, method.name, approximation)
}
