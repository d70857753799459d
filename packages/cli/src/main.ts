import { exitCodeOf, print, printError } from './output/print.ts';
import type { CommandClass } from './shell/base-command.ts';
import { route } from './shell/dispatch.ts';
import { commandModule, VERSION } from './shell/manifest.ts';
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

async function runCommand(id: string, argv: string[]): Promise<void> {
  const { default: Class }: { default: CommandClass } = await import(commandModule(id));
  await Class.start(Class, id, argv);
}

async function dispatch(argv: string[]): Promise<void> {
  if (argv[0] === '--version') return print(`haproxyctl ${VERSION}`);
  // The engine takes HAProxy's flags, which follow none of our rules, and must outlive the reader of its log.
  if (argv[0] === 'run') {
    process.exitCode = await (await import('@haproxyctl/engine/program')).runProgram(argv.slice(1));
    return;
  }
  const found = await route(argv);
  if ('help' in found) return (await import('./shell/help.ts')).HaproxyctlHelp.show(found.help);
  leaveOnClosedPipe();
  if (found.id === 'send' || found.id === 'exec') {
    process.exitCode = await (await import('./shell/shortcut.ts')).runDirectly(found.id, found.argv);
    if (process.exitCode !== undefined) return;
  }
  await runCommand(found.id, found.argv);
}

/** Runs the command line, and leaves its exit status in `process.exitCode`. */
export async function main(argv: string[]): Promise<void> {
  try {
    await dispatch(argv);
  } catch (error) {
    printError(error);
    process.exitCode = exitCodeOf(error);
  }
}
