/** `navigator.gpu`, or in Node that of the package `webgpu`, loaded at the first call. It rejects if there is none. */
export function loadGpu(): Promise<GPU>

/** What to do if `loadGpu` rejects, and if its result has no adapter. */
export const GPU_CURES: { readonly missing: string; readonly noAdapter: string }
