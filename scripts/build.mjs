// Builds dist/. With --types, the declarations too.
import { execSync } from 'node:child_process'
import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { build } from 'esbuild'
import { loadKatexStyle } from '../lazy/katex-style.node.js'

const common = { format: 'esm', target: 'es2023', logLevel: 'warning' }
const read = (path) => readFileSync(path, 'utf8')

// One file a module, so that a user's bundler can drop what is not used.
const modules = { entryPoints: ['src/**/*.ts', 'rules/**/*.ts', 'latex/**/*.ts'], outbase: '.', outdir: 'dist' }

// Node needs about half a millisecond for each module that it loads, so what it runs is bundled.
const forNode = {
  platform: 'node',
  packages: 'external',
  bundle: true,
  splitting: true,
  minifyWhitespace: true,
  minifySyntax: true,
}
const library = {
  ...forNode,
  entryPoints: ['src/index.ts', 'src/**/*worker.node.ts'],
  outbase: 'src',
  outdir: 'dist/node',
}
const command = {
  ...forNode,
  entryPoints: ['src/cli/leffler.ts'],
  outdir: 'dist/cli',
  define: { LEFFLER_VERSION: JSON.stringify(JSON.parse(read('package.json')).version) },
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
await Promise.all([modules, library, command, playground].map((target) => build({ ...common, ...target })))
if (process.argv.includes('--types')) execSync('npx tsc', { stdio: 'inherit' })
