/** A plan as a standalone program. */
import { levelsOutline } from './levels.js'
import { ExpressionWriter } from '../../compile/emit/expressions.js'
import { LANGUAGES, type LanguageName } from '../../compile/emit/languages.js'
import { translate } from '../../compile/emit/translate.js'
import type { Plan } from '../../engines/plan.js'
import { problemToText } from '../../problem/print.js'
import type { Problem } from '../../problem/problem.js'
import { stepsOutline } from './steps.js'

/** `title` names the method. The problem must be numeric. */
export function programOf(plan: Plan, problem: Problem, title: string, name: LanguageName): string {
  const writer = new ExpressionWriter(LANGUAGES[name])
  const heading = [
    `Written by leffler, with the method ${title}.`,
    'It prints as CSV the solution of',
    '',
    ...problemToText(problem)
      .split('\n')
      .map((line) => `    ${line}`),
  ]
  return translate(heading, plan.kind === 'steps' ? stepsOutline(plan, writer) : levelsOutline(plan, writer), LANGUAGES[name])
}
