import { toText } from '../../src/expr/printing/text.js'

/** What a checked problem means, whatever its spelling: equal for two texts of one problem. */
export function meaningOf({ kind, unknowns, variables, level, equations, conditions, histories, exact, assumptions }) {
  const sides = ({ left, right }) => `${toText(left)} = ${toText(right)}`
  const formulas = (table) => [...table].map(([name, formula]) => `${name} = ${toText(formula)}`)
  return {
    kind,
    unknowns,
    level,
    variables: variables.map(({ name, from, to, periodic }) => [name, toText(from), to && toText(to), periodic]),
    equations: equations.map(sides),
    conditions: conditions.map(sides).sort(),
    histories: formulas(histories),
    exact: formulas(exact),
    assumptions: assumptions.map(({ comparison }) => toText(comparison)),
  }
}
