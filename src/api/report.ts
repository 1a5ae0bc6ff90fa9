import type { Document } from '../render/report/document.js'
import type { ProblemLike } from './problem.js'
import type { ReportFormat, ReportOptions } from './report/options.js'

export type { ReportSection } from './report/own-sections.js'
export type { ReportOptions }

const WRITERS: Readonly<Record<ReportFormat, (document: Document) => Promise<string>>> = {
  html: async (document) => (await import('../render/report/html.js')).writeHtml(document),
  latex: async (document) => (await import('../render/report/latex.js')).writeLatex(document),
  markdown: async (document) => (await import('../render/report/markdown.js')).writeMarkdown(document),
}

/**
 * One document on a problem: its statement, closed form or series, scheme, solution, error and sources.
 *
 *     await report('D^(1/2) y = 1 - y^2; y(0) = 0; t in [0, 10]', { format: 'latex', method: 'gear' })
 */
export async function report(subject: ProblemLike, options?: ReportOptions): Promise<string> {
  return (await writeReport(subject, options)).text
}

/** The report with its warnings, and whether the problem itself could not be solved. */
export async function writeReport(
  subject: ProblemLike,
  options: unknown,
): Promise<{ text: string; warnings: string[]; hasFailed: boolean }> {
  const { gather } = await import('./report/gather.js')
  const { document, format, hasFailed } = await gather(subject, options)
  const text = await WRITERS[format](document)
  const blocks = document.sections.flatMap(({ blocks }) => blocks)
  return { text, warnings: blocks.flatMap((block) => (block.kind === 'warning' ? [block.text] : [])), hasFailed }
}
