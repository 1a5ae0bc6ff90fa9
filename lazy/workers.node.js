import { createRequire } from 'node:module'

const load = (name) => createRequire(import.meta.url)(name)

/** The package finds itself by its name, which works from the sources, from dist/src and from the bundled command. */
function builtSources() {
  try {
    return load('node:path').dirname(createRequire(import.meta.url).resolve('leffler'))
  } catch {
    return undefined
  }
}

export const availableWorkers = () => (builtSources() ? load('node:os').availableParallelism() : 0)

export function startWorker(entry, workerData) {
  const { Worker } = load('node:worker_threads')
  // A flag such as --input-type suits the user's program, and would stop a worker from starting.
  const worker = new Worker(load('node:path').join(builtSources(), entry), { workerData, execArgv: [] })
  const waiting = []
  let failure
  const fail = (error) => {
    failure ??= error
    for (const { reject } of waiting.splice(0)) reject(failure)
  }
  worker.on('message', (answer) => waiting.shift()?.resolve(answer))
  worker.on('error', fail)
  worker.on('exit', (code) => fail(new Error(`it stopped with code ${code}`)))
  return {
    ask: (message) =>
      new Promise((resolve, reject) => {
        if (failure) return reject(failure)
        worker.postMessage(message)
        waiting.push({ resolve, reject })
      }),
    async stop() {
      await worker.terminate()
    },
  }
}
