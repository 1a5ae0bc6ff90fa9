import { existsSync } from 'node:fs'
import { createRequire } from 'node:module'
import { openDevice } from '../../src/backends/webgpu/device.js'

const CHROMIUM = '/usr/lib/chromium'
const SWIFTSHADER = `${CHROMIUM}/vk_swiftshader_icd.json`

/** The variables that give another process the SwiftShader of Debian's chromium-common, unless a driver is named. */
export const GPU_VARIABLES =
  process.env.VK_ICD_FILENAMES === undefined && existsSync(SWIFTSHADER) ? { VK_ICD_FILENAMES: SWIFTSHADER } : {}
if (existsSync(`${CHROMIUM}/libvulkan.so.1`))
  GPU_VARIABLES.LD_LIBRARY_PATH = [process.env.LD_LIBRARY_PATH, CHROMIUM].filter(Boolean).join(':')

/** Kept, since a library that is collected is unloaded. */
const libraries = []
let answer

/** Why there is no GPU here, or false. */
export function missingGpu() {
  answer ??= (async () => {
    Object.assign(process.env, GPU_VARIABLES)
    // This process has read LD_LIBRARY_PATH already, so Chromium's Vulkan loader must be loaded by its path.
    if (GPU_VARIABLES.LD_LIBRARY_PATH)
      libraries.push(createRequire(import.meta.url)('koffi').load(`${CHROMIUM}/libvulkan.so.1`, { global: true }))
    const device = await openDevice()
    device.gpu.destroy()
    return false
  })().catch((error) => error.message)
  return answer
}
