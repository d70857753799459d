#!/usr/bin/env node
import module from 'node:module';

// Node 22 and later can keep compiled code between runs, which shortens the start.
module.enableCompileCache?.();
const { main } = await import('../bundle/main.js');
await main(process.argv.slice(2));
