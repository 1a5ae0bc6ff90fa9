export async function loadGpu() {
  if (!globalThis.navigator?.gpu) throw new Error('this page has no navigator.gpu')
  return navigator.gpu
}

export const GPU_CURES = {
  missing: 'open it over https or from localhost, in a browser that has WebGPU',
  noAdapter: 'turn on hardware acceleration in the browser',
}
