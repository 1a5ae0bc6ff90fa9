/** The conditions of a problem on the faces of its box. */
import { outside } from '../../../error.js'
import type { Node } from '../../../expr/node.js'
import { toText } from '../../../expr/printing/text.js'
import { sym } from '../../../expr/tree/arithmetic.js'
import { unknown } from '../../../expr/tree/operators.js'
import type { Condition, Problem, Variable } from '../../../problem/problem.js'
import { givenValues } from '../setting.js'

export const spaceVariables = ({ variables, time }: Problem): Variable[] =>
  variables.filter(({ name }) => name !== time)

export const faceConditions = ({ conditions, time }: Problem): Condition[] =>
  conditions.filter(({ variable }) => variable !== time)

/** The first unknown, or its derivative across the face, where `variable` is held at `end`. */
export function faceTerm({ unknowns, variables }: Problem, variable: string, end: Node, order = 0): Node {
  const names = variables.map(({ name }) => name)
  return unknown(unknowns[0], names, {
    args: names.map((name) => (name === variable ? end : sym(name))),
    orders: names.map((name) => (name === variable ? order : 0)),
  })
}

/** The values of the one unknown at both ends of a variable. Other conditions along it are `unsupported`. */
export function faceValues(problem: Problem, { name, from, to = from }: Variable): Node[] {
  const given = givenValues(problem)
  const values = [from, to].map((end) => {
    const term = faceTerm(problem, name, end)
    const value = given.get(term)
    if (!value) throw outside(`it does not give the value of ${toText(term)}`)
    return value
  })
  if (problem.conditions.filter(({ variable }) => variable === name).length > 2)
    throw outside(`it has more than two conditions in ${name}`)
  return values
}
