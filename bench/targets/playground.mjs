import { findBrowser, openPlayground } from '../../test/support/playground.js'
import { MissingPeer } from '../measure.mjs'

/** In the page: milliseconds from each of some moves of the first slider until its plot has loaded. */
async function redrawTimes() {
  const [slider, plot] = [document.querySelector('#sliders input'), document.querySelector('#plot')]
  const times = []
  for (let move = 0; move < 21; move++) {
    const start = performance.now()
    slider.stepUp()
    slider.dispatchEvent(new Event('input'))
    await new Promise((resolve) => plot.addEventListener('load', resolve, { once: true }))
    times.push(performance.now() - start)
  }
  return times
}

export default [
  {
    name: 'playground: from a slider move to the new plot, over 100 ms',
    atMost: 1,
    async measure() {
      if (!findBrowser()) throw new MissingPeer('apt-get install chromium')
      const { page, close } = await openPlayground()
      await page.waitForSelector('#result:not(.stale) #plot:visible')
      const times = (await page.evaluate(redrawTimes).finally(close)).sort((a, b) => a - b)
      return {
        ratio: times[10] / 100,
        detail: `median ${times[10].toFixed(0)} ms, slowest ${times[20].toFixed(0)} ms, on the oscillator`,
      }
    },
  },
]
