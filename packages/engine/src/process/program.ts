import { formatDiagnostic } from '../config/diagnostics.ts';
import type { Diagnostic } from '../config/model.ts';
import { readConfig } from '../config/reader.ts';
import { ConfigFileError } from '../config/sources.ts';
import { checkEngineConfig, launch, StartError } from './engine.ts';

function report(diagnostics: readonly Diagnostic[]): void {
  for (const diagnostic of diagnostics) process.stderr.write(`${formatDiagnostic(diagnostic)}\n`);
}

/** `haproxyctl run`. It gives the exit status once the engine has stopped. */
export async function runProgram(argv: readonly string[]): Promise<number> {
  const files = argv.filter((_, index) => argv[index - 1] === '-f');
  try {
    const config = readConfig(files);
    if (argv.includes('-c')) {
      const diagnostics = await checkEngineConfig(config);
      report(diagnostics);
      if (diagnostics.some(({ severity }) => severity === 'error')) return 1;
      process.stdout.write('Configuration file is valid\n');
      return 0;
    }
    const engine = await launch(config, { console: (line) => process.stderr.write(line, 'latin1') });
    report(engine.diagnostics);
    process.once('SIGUSR1', engine.softStop);
    for (const signal of ['SIGTERM', 'SIGINT']) process.once(signal, engine.stop);
    return (await engine.stopped) ? 1 : 0;
  } catch (error) {
    if (error instanceof StartError) report(error.diagnostics);
    else if (error instanceof ConfigFileError) process.stderr.write(`${error.message}\n`);
    else throw error;
    return 1;
  }
}
