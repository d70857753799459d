#!/usr/bin/env node
import module from 'node:module';

// Maglev, V8's middle compiler, has turned a parser's loop into one that gives wrong words, without any error, on
// Node 26. Node 20 and 22 run without it too. The engine's child processes take their flags from `execArgv`.
if (Number.parseInt(process.versions.v8, 10) >= 14) {
  process.getBuiltinModule('node:v8').setFlagsFromString('--no-maglev');
  process.execArgv.push('--no-maglev');
}

// Node 22 and later can keep compiled code between runs, which shortens the start. By default they keep it in the
// shared temporary folder, which is no place for code that root will run.
const { XDG_CACHE_HOME, HOME } = process.env;
if (XDG_CACHE_HOME || HOME) module.enableCompileCache?.(`${XDG_CACHE_HOME || `${HOME}/.cache`}/haproxyctl`);

const { main } = await import('../bundle/main.js');
await main(process.argv.slice(2));
