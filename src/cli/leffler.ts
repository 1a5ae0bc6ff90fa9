#!/usr/bin/env node
import { join } from 'node:path'
import { loadBundle } from './bundle.js'

// This file is built as CommonJS, which Node starts faster than a module.
loadBundle(join(__dirname, '../node')).run(process.argv.slice(2))
