import type { Formula } from '../../formula.js'
import { nameFormula, numberFormula } from '../../formula.js'

/** "t = 0.5, x = 1". */
export function placeFormula(place: readonly (readonly [name: string, value: number])[]): Formula {
  const write = (form: keyof Formula): string =>
    place.map(([name, value]) => `${nameFormula(name)[form]} = ${numberFormula(value, 4)[form]}`).join(', ')
  return { text: write('text'), latex: write('latex') }
}

/** "x, y, z". The ends of a fuzzy value are named in words, since a line under one row of a legend is over the next. */
export function namesFormula(...names: readonly string[]): Formula {
  const latexOf = (name: string): string => {
    const [stem, end] = name.split('.')
    return (end ? `\\mathrm{${end}}\\ ` : '') + nameFormula(stem).latex
  }
  return { text: names.join(', '), latex: names.map(latexOf).join(', ') }
}
