import { spawnSync } from 'node:child_process'
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { expect, test } from 'vitest'

/** Skipped where there is no TeX, except in CI, where that is a failure. */
export const testWithTex = test.skipIf(
  process.env.CI !== 'true' && spawnSync('kpsewhich', ['pgfplots.sty']).status !== 0,
)

/** One run of pdflatex in an empty folder must set all of `source`, inside its pages. Gives the log. */
export function expectToCompile(source) {
  const folder = mkdtempSync(join(tmpdir(), 'leffler-tex-'))
  try {
    writeFileSync(join(folder, 'a.tex'), source)
    const flags = ['-interaction=nonstopmode', '-halt-on-error', '-no-shell-escape']
    const { status, error } = spawnSync('pdflatex', [...flags, 'a.tex'], { cwd: folder })
    if (error) throw error
    const log = readFileSync(join(folder, 'a.log'), 'latin1')
    expect(log.match(/^(!|Overfull|Missing character).*\n.*/gm)).toBeNull()
    expect(status).toBe(0)
    return log
  } finally {
    rmSync(folder, { recursive: true })
  }
}
