import { LefflerError } from '../error.js'

export const BACKEND_NAMES = ['js', 'wasm', 'threads', 'webgpu', 'mpi'] as const

export type BackendName = (typeof BACKEND_NAMES)[number]

/** Only webgpu computes in anything but doubles. */
export function checkPrecision({ backend, precision }: { backend?: BackendName; precision?: string }): void {
  if (precision === 'single' && backend !== 'webgpu')
    throw new LefflerError(
      'backend',
      `${backend ?? 'the CPU'} computes in doubles; leave out precision, or use the back end webgpu`,
    )
}
