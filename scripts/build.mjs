// Builds dist/. With --types, the declarations too.
import { execFileSync } from 'node:child_process'
import { readFileSync, rmSync } from 'node:fs'
import { build } from 'esbuild'

const common = { format: 'esm', target: 'es2023', logLevel: 'warning' }

rmSync('dist', { recursive: true, force: true })

// The library stays one file a module, so that a user's bundler can drop what is not used.
await build({ ...common, entryPoints: ['src/**/*.ts', 'rules/**/*.ts', 'latex/**/*.ts'], outbase: '.', outdir: 'dist' })

// The command is bundled: Node needs about half a millisecond for each module that it loads.
await build({
  ...common,
  entryPoints: ['src/cli/leffler.ts'],
  outdir: 'dist/cli',
  platform: 'node',
  packages: 'external',
  define: { LEFFLER_VERSION: JSON.stringify(JSON.parse(readFileSync('package.json', 'utf8')).version) },
  bundle: true,
  splitting: true,
})

if (process.argv.includes('--types')) execFileSync('npx tsc', { shell: true, stdio: 'inherit' })
