// Builds dist/. With --types, the declarations too.
import { execFileSync, execSync } from 'node:child_process'
import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { build } from 'esbuild'
import { loadKatexStyle } from '../lazy/katex-style.node.js'

const common = { format: 'esm', target: 'es2023', logLevel: 'warning' }
const read = (path) => readFileSync(path, 'utf8')

// One file a module, so that a user's bundler can drop what is not used.
const modules = { entryPoints: ['src/**/*.ts', 'rules/**/*.ts', 'latex/**/*.ts'], outbase: '.', outdir: 'dist' }

// Node needs about half a millisecond for each module that it loads, so what it runs is bundled.
const forNode = { platform: 'node', bundle: true, minifyWhitespace: true, minifySyntax: true }
const library = {
  ...forNode,
  entryPoints: ['src/index.ts', 'src/**/*worker.node.ts'],
  packages: 'external',
  splitting: true,
  outbase: 'src',
  outdir: 'dist/node',
}
const launcher = { ...forNode, entryPoints: ['src/cli/leffler.ts'], format: 'cjs', outdir: 'dist/cli' }
const command = {
  ...forNode,
  entryPoints: ['src/cli/process.ts'],
  external: ['katex', 'vega', 'vega-lite'],
  format: 'cjs',
  minify: true,
  outfile: 'dist/node/command.js',
  define: { LEFFLER_VERSION: JSON.stringify(JSON.parse(read('package.json')).version), 'import.meta.url': 'bundleUrl' },
}

/** The command as the function that src/cli/bundle.ts calls. It is all ASCII, which loads with no decoding. */
function asScript(code) {
  const body = code
    .replace(/\bimport\(/g, 'importPackage(')
    .replace(/[\u0080-\uffff]/g, (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`)
  return `(function (module, require, importPackage, bundleUrl) {${body}\n})`
}

const examples = readdirSync('examples').filter((file) => file.endsWith('.fde'))
const playground = {
  entryPoints: ['index.html', 'style.css', 'page.ts', 'worker.ts'].map((file) => `playground/${file}`),
  outdir: 'dist/playground',
  bundle: true,
  splitting: true,
  minify: true,
  loader: { '.html': 'copy', '.woff2': 'file', '.woff': 'empty', '.ttf': 'empty' },
  define: {
    EXAMPLES: JSON.stringify(Object.fromEntries(examples.map((file) => [file.slice(0, -4), read(`examples/${file}`)]))),
  },
}

rmSync('dist', { recursive: true, force: true })
mkdirSync('dist')
// A browser cannot read KaTeX's fonts from the disk, so it gets them as a module.
writeFileSync('dist/katex-style.js', `export default ${JSON.stringify(await loadKatexStyle())}\n`)
await Promise.all([modules, library, launcher, command, playground].map((target) => build({ ...common, ...target })))
writeFileSync('dist/cli/package.json', '{ "type": "commonjs" }\n')
writeFileSync(command.outfile, asScript(read(command.outfile)))
execFileSync(process.execPath, ['scripts/save-bytecode.mjs'], { stdio: ['ignore', 'ignore', 'inherit'] })
if (process.argv.includes('--types')) execSync('npx tsc', { stdio: 'inherit' })
