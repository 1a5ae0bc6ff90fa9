import { execFileSync } from 'node:child_process'
import { fileURLToPath } from 'node:url'
import { bestTime } from '../measure.mjs'

const pathOf = (file) => fileURLToPath(new URL(`../../${file}`, import.meta.url))

export default ['html', 'latex'].map((format) => ({
  name: `leffler report on the oscillator, as ${format}: seconds`,
  atMost: 3,
  async measure() {
    const args = [pathOf('dist/cli/leffler.js'), 'report', pathOf('examples/oscillator.fde'), '--format', format]
    const ratio = await bestTime(() => execFileSync(process.execPath, args, { maxBuffer: 2 ** 26 }), { runs: 3 })
    return { ratio, detail: 'the whole process, with every part' }
  },
}))
