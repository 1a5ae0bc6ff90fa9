/** A formula carries its width in `--ems`, and shrinks to fit a narrow page before it starts to scroll. */
export const REPORT_STYLE = `
:root { color-scheme: only light; }
body { margin: 0; color: #111; background: white; font: 17px/1.5 'Latin Modern Roman', Charter, Georgia, serif; }
main { max-width: 45em; margin: 3em auto; padding: 0 1em; container-type: inline-size; overflow-wrap: anywhere; }
h1 { margin: 0 0 1.3em; font-size: 1.75em; font-weight: normal; line-height: 1.25; text-align: center; text-wrap: balance; }
h2 { margin: 1.7em 0 0.5em; font-size: 1.25em; break-after: avoid; }
h3 { margin: 1.2em 0 0.3em; font-size: 1em; break-after: avoid; }
h2 span { margin-right: 0.6em; }
p { margin: 0.6em 0; }
.katex { font-size: 1.04em; }
.formula { font-size: clamp(0.6em, 90cqw / var(--ems), 1em); overflow: auto hidden; }
.formula .katex-display { margin: 0.6em 0; }
.warning { padding-left: 0.8em; border-left: 3px solid #d55e00; }
figure { margin: 1.5em 0; break-inside: avoid; }
figure > svg { display: block; max-width: 100%; height: auto; margin: auto; }
figcaption { width: fit-content; margin: 0.4em auto; padding: 0 2em; font-size: 0.9em; }
.pane { position: relative; margin-bottom: 0.8em; overflow-x: auto; }
table { margin: auto; border-block: 1.5px solid; border-collapse: collapse; font-size: 0.93em; }
th { border-bottom: 1px solid; font-weight: normal; }
th, td { padding: 0.15em 0.6em; text-align: left; white-space: nowrap; }
td:has(.mfrac) { padding-block: 0.3em; }
.right { text-align: right; }
.wrapped { min-width: 14em; white-space: normal; }
pre { padding: 0.8em 1em; background: #f5f5f3; font-size: 0.82em; white-space: pre-wrap; }
@media print { body { font-size: 11pt; } main { margin: 0 auto; } }
`
