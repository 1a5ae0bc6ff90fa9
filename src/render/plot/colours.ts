/** Okabe and Ito's colours, which the colour-blind can tell apart. */
const DISTINCT = ['#0072b2', '#d55e00', '#009e73', '#cc79a7', '#e69f00', '#56b4e9', '#000000', '#8c8c8c']

/** Even steps along viridis, which grows steadily lighter and so survives printing in grey. */
const RAMP = ['#440154', '#472d7b', '#3b528b', '#2c728e', '#21918c', '#28ae80', '#5ec962', '#addc30', '#fde725']

export const GREY = '#8c8c8c'

/** More curves than this cannot be told apart. */
export const MOST_CURVES = DISTINCT.length

export const distinctColour = (k: number): string => DISTINCT[k % DISTINCT.length]

/** From dark at 0 to light at 1. */
export function rampColour(share: number): string {
  const place = share * (RAMP.length - 1)
  const k = Math.min(Math.floor(place), RAMP.length - 2)
  return blend(RAMP[k], RAMP[k + 1], place - k)
}

/** For a family of curves in order. It stops short of yellow, which is faint on white. */
export const familyColour = (k: number, count: number): string =>
  count > 1 ? rampColour((0.85 * k) / (count - 1)) : distinctColour(0)

/** From white at 0 to the colour itself at 1. */
export const tint = (colour: string, strength: number): string => blend('#ffffff', colour, strength)

function blend(first: string, second: string, share: number): string {
  const channel = (at: number): string => {
    const [a, b] = [first, second].map((colour) => Number.parseInt(colour.slice(at, at + 2), 16))
    return Math.round(a + (b - a) * share)
      .toString(16)
      .padStart(2, '0')
  }
  return `#${[1, 3, 5].map(channel).join('')}`
}
