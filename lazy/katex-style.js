export const loadKatexStyle = async () => (await import('../dist/katex-style.js')).default
