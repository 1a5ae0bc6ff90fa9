/** KaTeX's style sheet with its fonts inside. Node reads it from the package; a browser gets it from the build. */
export function loadKatexStyle(): Promise<string>
