import { type Formula, nameFormula, numberFormula } from '../table.js'

/** "t = 0.5, x = 1". */
export function placeFormula(place: readonly (readonly [name: string, value: number])[]): Formula {
  const write = (form: keyof Formula): string =>
    place.map(([name, value]) => `${nameFormula(name)[form]} = ${numberFormula(value, 4)[form]}`).join(', ')
  return { text: write('text'), latex: write('latex') }
}

/** "x, y, z". */
export function namesFormula(names: readonly string[]): Formula {
  return { text: names.join(', '), latex: names.map((name) => nameFormula(name).latex).join(', ') }
}
