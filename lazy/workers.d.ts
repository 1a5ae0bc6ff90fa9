export interface WorkerHandle {
  /** Posts a message, and gives the worker's next one. Rejects if the worker has died, or dies first. */
  ask<Answer>(message: unknown): Promise<Answer>
  stop(): Promise<void>
}

/** The number of workers that can run at once. It is 0 in a browser, and in a bundle that lacks the entry files. */
export function availableWorkers(): number

/** `entry` is a path under dist/src, and `data` becomes the worker's `workerData`. */
export function startWorker(entry: string, data?: unknown): WorkerHandle
