/** A plan as a standalone program. */

import { ExpressionWriter } from '../../compile/emit/expressions.js'
import { LANGUAGES, type LanguageName } from '../../compile/emit/languages.js'
import { translate } from '../../compile/emit/translate.js'
import type { Plan } from '../../engines/plan.js'
import { LefflerError } from '../../error.js'
import { problemToText } from '../../problem/print.js'
import type { Problem } from '../../problem/problem.js'
import { levelsOutline } from './levels.js'
import { stepsOutline } from './steps.js'

/** `title` names the method. The problem must be numeric. */
export function programOf(plan: Plan, problem: Problem, title: string, name: LanguageName): string {
  if (plan.kind !== 'steps' && plan.kind !== 'grid')
    throw new LefflerError(
      'unsupported',
      'only a stepping method can be written as a program; use gear, pece, l1-implicit, l1-explicit or diffusion-wave',
    )
  const writer = new ExpressionWriter(LANGUAGES[name])
  const heading = [
    `Written by leffler, with the method ${title}.`,
    'It prints as CSV the solution of',
    '',
    ...problemToText(problem)
      .split('\n')
      .map((line) => `    ${line}`),
  ]
  return translate(
    heading,
    plan.kind === 'steps' ? stepsOutline(plan, writer) : levelsOutline(plan, writer),
    LANGUAGES[name],
  )
}
