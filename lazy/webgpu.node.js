/** Kept for good: if it is collected while a device is in use, Node dies of a segmentation fault. */
let instance

/** In a variable, so that a user's bundler does not look for a package that need not be there. */
const PACKAGE = 'webgpu'

export async function loadGpu() {
  if (globalThis.navigator?.gpu) return navigator.gpu
  const { create } = await import(PACKAGE)
  instance ??= create([])
  return instance
}

export const GPU_CURES = {
  missing: 'run npm install webgpu',
  noAdapter: "install your GPU's driver (on Linux, with libvulkan1) or SwiftShader, as docs/webgpu.md shows",
}
