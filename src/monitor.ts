/** A long run's link to its caller: `if (monitor.due()) await monitor.report(done)`, every so often. */
export interface Monitor {
  /** True once enough time has passed since the last report. It reads the clock: about 50 ns. */
  due(): boolean
  /** Tells the fraction done, lets timers and signals run, and throws if the run was aborted. */
  report(fraction: number): Promise<void>
  /** Tells that its work is done. */
  finish(): void
  /** A monitor for the part of the work between two fractions. */
  part(from: number, to: number): Monitor
}

export interface MonitorOptions {
  readonly signal?: AbortSignal
  readonly onProgress?: (fraction: number) => void
}

const MILLISECONDS_BETWEEN_REPORTS = 50

export function createMonitor({ signal, onProgress }: MonitorOptions = {}): Monitor {
  let lastReport = performance.now()
  let done = 0
  const between = (from: number, to: number): Monitor => ({
    due: () => (signal ?? onProgress) !== undefined && performance.now() - lastReport > MILLISECONDS_BETWEEN_REPORTS,
    async report(fraction) {
      done = Math.max(done, from + (to - from) * Math.min(fraction, 1))
      onProgress?.(done)
      await new Promise((resume) => setTimeout(resume))
      signal?.throwIfAborted()
      lastReport = performance.now()
    },
    finish: () => onProgress?.(to),
    part: (start, end) => between(from + (to - from) * start, from + (to - from) * end),
  })
  return between(0, 1)
}
