import katex from 'katex'
import type { Constant } from './messages.js'

/** A slider for each constant. Moving one rewrites its number in the text, which stays the only state. */
export function showSliders(
  panel: HTMLElement,
  text: string,
  constants: readonly Constant[],
  onMove: (text: string) => void,
): void {
  const typed = constants.map(({ start, end }) => text.slice(start, end))
  const rewritten = (): string =>
    constants.reduceRight((whole, { start, end }, k) => whole.slice(0, start) + typed[k] + whole.slice(end), text)
  const rows = constants.map((constant, k) => {
    const [row, name, slider, shown] = [
      document.createElement('label'),
      document.createElement('span'),
      document.createElement('input'),
      document.createElement('output'),
    ]
    katex.render(constant.latex, name)
    Object.assign(slider, { type: 'range', ...rangeOf(constant), ariaLabel: constant.name })
    slider.valueAsNumber = constant.value
    shown.value = String(Number(constant.value.toPrecision(4)))
    slider.addEventListener('input', () => {
      typed[k] = shown.value = slider.value
      onMove(rewritten())
    })
    row.append(name, slider, shown)
    return row
  })
  panel.replaceChildren(...rows)
  panel.inert = false
}

/** An order keeps its whole part. Any other constant runs from 0 to about twice its value. */
function rangeOf({ value, isOrder }: Constant): { min: number; max: number; step: number } {
  if (isOrder && value > 0) return { min: (100 * Math.ceil(value) - 99) / 100, max: Math.ceil(value), step: 0.01 }
  if (value === 0) return { min: -1, max: 1, step: 0.01 }
  const exponent = Math.floor(Math.log10(Math.abs(value)))
  const reach = Number(`${Math.ceil((2 * Math.abs(value)) / 10 ** exponent)}e${exponent}`)
  return {
    min: value < 0 ? -reach : 0,
    max: value < 0 ? 0 : reach,
    step: Number(`1e${exponent - (reach > 5 * 10 ** exponent ? 1 : 2)}`),
  }
}
