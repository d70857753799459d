import { fileURLToPath } from 'node:url';
import { Config, settings } from '@oclif/core';
import { exitCodeOf, print, printError } from './output/print.ts';
import { route } from './shell/dispatch.ts';
import { errorCode } from './support/errors.ts';

/** A reader that has seen enough, such as `head`, is no failure. */
function leaveOnClosedPipe(): void {
  process.stdout.prependListener('error', (error) => {
    if (errorCode(error) === 'EPIPE') process.exit();
    printError(error);
    process.exit(2);
  });
  process.stderr.on('error', () => {});
}

/** Runs the command line, and leaves its exit status in `process.exitCode`. */
export async function main(argv: string[]): Promise<void> {
  // Commands are always compiled, so oclif need not look for TypeScript.
  settings.enableAutoTranspile = false;
  try {
    const config = await Config.load({ root: fileURLToPath(new URL('..', import.meta.url)), userPlugins: false });
    if (argv[0] === '--version') return print(`haproxyctl ${config.version}`);
    const found = await route(config, argv);
    if ('help' in found) return await (await import('./shell/help.ts')).HaproxyctlHelp.show(config, found.help);
    // A proxy must outlive the reader of its log.
    if (found.id !== 'run') leaveOnClosedPipe();
    await config.runCommand(found.id, found.argv);
  } catch (error) {
    const exit = errorCode(error) === 'EEXIT' ? (error as { oclif: { exit: number } }).oclif.exit : undefined;
    if (exit === undefined) printError(error);
    process.exitCode = exit ?? exitCodeOf(error);
  }
}
