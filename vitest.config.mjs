import { fileURLToPath } from 'node:url'
import { defineConfig } from 'vitest/config'

const dist = fileURLToPath(new URL('dist', import.meta.url))

export default defineConfig({
  // Tests name the sources and run the build, which Node loads itself: vitest's loader slows every call between modules.
  resolve: { alias: [{ find: /^(?:\.\.\/)+((?:src|rules|latex)\/.*\.js)$/, replacement: `${dist}/$1` }] },
  test: {
    include: ['test/**/*.test.js'],
    setupFiles: ['test/support/seed.js'],
    // The library keeps no settings, so test files may share loaded modules.
    isolate: false,
    server: { deps: { external: [/\/dist\//] } },
    maxWorkers: '100%',
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
})
