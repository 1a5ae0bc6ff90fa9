/** The entry of a worker of `sweep`. */
import { parentPort, workerData } from 'node:worker_threads'
import { type SweepJob, solvePoint } from '../analysis/sweep/point.js'

parentPort?.on('message', async (task: number) =>
  parentPort?.postMessage(await solvePoint(workerData as SweepJob, task)),
)
