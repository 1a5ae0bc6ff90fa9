import type { MonitorOptions } from '../monitor.js'
import { isSpeaker } from './ranks.js'

const BAR_WIDTH = 30
const QUIET_MILLISECONDS = 500

/** Runs long work with a progress bar, if there is a terminal, and stops it cleanly on Ctrl-C. */
export async function withProgress<T>(work: (options: MonitorOptions) => Promise<T>, hidesBar = false): Promise<T> {
  const controller = new AbortController()
  const start = performance.now()
  const hasBar = !hidesBar && process.stderr.isTTY && isSpeaker()
  let isShown = false
  const interrupt = (): void => controller.abort()
  const onProgress = (fraction: number): void => {
    // Only work that reports can be stopped by a signal. Until it does, Ctrl-C keeps its power to end the process.
    if (process.listenerCount('SIGINT') === 0) process.once('SIGINT', interrupt)
    if (!hasBar || performance.now() - start < QUIET_MILLISECONDS) return
    const bar = '#'.repeat(Math.round(BAR_WIDTH * fraction)).padEnd(BAR_WIDTH)
    process.stderr.write(`\r[${bar}] ${Math.floor(100 * fraction)}%`)
    isShown = true
  }
  try {
    return await work({ signal: controller.signal, onProgress })
  } finally {
    process.off('SIGINT', interrupt)
    if (isShown) process.stderr.write('\r\x1b[K')
  }
}
