export const BACKEND_NAMES = ['js', 'wasm', 'threads', 'webgpu', 'mpi'] as const

export type BackendName = (typeof BACKEND_NAMES)[number]
