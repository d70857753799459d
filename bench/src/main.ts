// `npm run bench -- [NAME] [ARGUMENTS]`. Each benchmark is a module of this folder that exports `run`.
const BENCHMARKS = ['proxy', 'memory', 'maps', 'logs', 'lint', 'client'];

const args = process.argv.slice(2);
const name = BENCHMARKS.includes(args[0]) ? args.shift() : 'proxy';
try {
  const benchmark: { run(args: string[]): Promise<void> } = await import(`./${name}.js`);
  await benchmark.run(args);
} catch (error) {
  console.error(`bench: ${(error as Error).message}\nThe benchmarks are: ${BENCHMARKS.join(', ')}`);
  process.exitCode = 1;
}
