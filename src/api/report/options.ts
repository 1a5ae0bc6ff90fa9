import { badValue, choice, type Option, text } from '../../methods/options.js'
import { listOf } from '../../wording.js'
import type { Places } from '../places.js'
import type { SolveOptions } from '../request.js'
import type { ReportSection } from './own-sections.js'

const REPORT_FORMATS = ['html', 'latex', 'markdown'] as const

export type ReportFormat = (typeof REPORT_FORMATS)[number]

export const PARTS = ['problem', 'formula', 'scheme', 'solution', 'error', 'source', 'command'] as const

export type Part = (typeof PARTS)[number]

export interface ReportOptions extends SolveOptions {
  /** The default is `html`. */
  readonly format?: ReportFormat
  /** By default, the problem's first comment line. */
  readonly title?: string
  /** Only these parts, however long they take. By default, all that apply and take no more than seconds. */
  readonly parts?: readonly Part[]
  /** Where the table gives values. */
  readonly at?: Places
  /** Text, tables and plots of the caller's own. They follow the results. */
  readonly sections?: readonly ReportSection[]
}

const PART_LIST: Option<readonly Part[] | undefined> = {
  help: `only these parts, however long they take: ${listOf(PARTS)}`,
  placeholder: 'NAME,...',
  fallback: undefined,
  read(value, name) {
    const names = typeof value === 'string' ? value.split(',').map((part) => part.trim()) : value
    if (!Array.isArray(names)) throw badValue(name, value, 'a list of names')
    return names.map((part) => choice('', PARTS).read(part, 'a part'))
  },
}

export const REPORT_OPTIONS = {
  format: choice('the form of the document', REPORT_FORMATS),
  title: text("the title; by default the problem's first comment line"),
  parts: PART_LIST,
}
