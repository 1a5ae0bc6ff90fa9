import type { Option } from '../../methods/options.js'
import { badValue, choice, itemsIn, text } from '../../methods/options.js'
import { listOf } from '../../wording.js'

export const PARTS = ['problem', 'formula', 'scheme', 'solution', 'error', 'source', 'command'] as const

export type Part = (typeof PARTS)[number]

export type ReportFormat = typeof REPORT_OPTIONS.format.fallback

const PART_LIST: Option<readonly Part[] | undefined> = {
  help: `only these parts, however long they take: ${listOf(PARTS)}`,
  placeholder: 'NAME,...',
  fallback: undefined,
  read(value, name) {
    const names = value === '' ? [] : itemsIn(value)
    if (!names) throw badValue(name, value, 'a list of names')
    return names.map((part) => choice('', PARTS).read(part, 'a part'))
  },
}

export const REPORT_OPTIONS = {
  format: choice('the form of the document', ['html', 'latex', 'markdown']),
  title: text("the title; by default the problem's first comment line"),
  parts: PART_LIST,
}
