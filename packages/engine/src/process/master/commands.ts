import { LEVELS, type Level } from '../../services/cli/command.ts';
import { CommandIndex } from '../../services/cli/command-table.ts';
import { REFERENCE } from '../../state/product.ts';
import type { Master } from './master.ts';
import type { WorkerProcess } from './worker-process.ts';

/** What one client of the master socket has set for itself. */
export interface ClientState {
  level: Level;
  interactive: boolean;
  quitting: boolean;
}

interface Request {
  readonly master: Master;
  readonly state: ClientState;
  readonly args: readonly string[];
}

interface MasterCommand {
  readonly name: string;
  readonly usage: string;
  readonly help: string;
  /** It is about the connection, so the master runs it even while commands go to a worker. */
  readonly sticksToMaster?: boolean;
  /** With nothing to say, not even the empty line that ends an answer is sent. */
  run(request: Request): string | undefined | Promise<string | undefined>;
}

function uptime(startedAt: number): string {
  const seconds = Math.floor((performance.now() - startedAt) / 1000);
  const [hours, minutes, rest] = [(seconds / 3600) % 24, (seconds / 60) % 60, seconds % 60].map((count) =>
    String(Math.floor(count)).padStart(2, '0'),
  );
  return `${Math.floor(seconds / 86400)}d${hours}h${minutes}m${rest}s`;
}

function showProcesses({ master }: Request): string {
  const row = (...cells: (string | number)[]): string => `${cells.map((cell) => `${cell}`.padEnd(15)).join(' ')}\n`;
  const rowOf = ({ pid, reloads, startedAt }: WorkerProcess): string =>
    row(pid, 'worker', reloads, uptime(startedAt), REFERENCE.version);
  const old = master.workers.filter((worker) => worker !== master.current);
  return [
    row('#<PID>', '<type>', '<reloads>', '<uptime>', '<version>'),
    row(
      process.pid,
      'master',
      `${master.reloads} [failed: ${master.failures}]`,
      uptime(master.startedAt),
      REFERENCE.version,
    ),
    '# workers\n',
    ...(master.current ? [rowOf(master.current)] : []),
    ...(old.length > 0 ? ['# old workers\n', ...old.map(rowOf)] : []),
    '# programs\n',
  ].join('');
}

const DENIED = 'Permission denied\n';

function setting(name: string, help: string, change: (state: ClientState) => Partial<ClientState>): MasterCommand {
  return { name, usage: '', help, sticksToMaster: true, run: ({ state }) => void Object.assign(state, change(state)) };
}

function lowerTo(level: Level): MasterCommand {
  const command = setting(level, `lower this connection's level to ${level}`, () => ({ level }));
  return {
    ...command,
    run: (request) => (LEVELS.indexOf(request.state.level) < LEVELS.indexOf(level) ? DENIED : command.run(request)),
  };
}

/** The client reads these prefixes before it looks for a command, so their rows are only for `help`. */
const prefix = (name: string, help: string): MasterCommand => ({ name, usage: '', help, run: () => undefined });

export const MASTER_COMMANDS = new CommandIndex<MasterCommand>();

MASTER_COMMANDS.add([
  prefix('@!<pid>', 'send a command to the process with this id'),
  prefix('@<relative pid>', 'send a command to the current worker, which is @1'),
  prefix('@master', 'send a command to the master'),
  {
    name: 'help',
    usage: '[<command>]',
    help: 'list the commands, or those that start so',
    run: ({ args }) => MASTER_COMMANDS.help(args),
  },
  setting('prompt', 'keep the connection open, or stop doing so', ({ interactive }) => ({ interactive: !interactive })),
  setting('quit', 'close the connection', () => ({ quitting: true })),
  lowerTo('operator'),
  lowerTo('user'),
  { name: 'show cli level', usage: '', help: "show this connection's level", run: ({ state }) => `${state.level}\n` },
  { name: 'show proc', usage: '', help: 'list the master and its workers', run: showProcesses },
  {
    name: 'show startup-logs',
    usage: '',
    help: 'show what the last start or reload has said',
    run: ({ master }) => master.startupLog,
  },
  {
    name: 'show version',
    usage: '',
    help: 'show the release of HAProxy that the engine behaves as',
    run: () => `${REFERENCE.version}\n`,
  },
  {
    name: 'reload',
    usage: '',
    help: 'start a worker with the config as it is now, and retire the current one',
    async run({ master, state }) {
      if (state.level !== 'admin') return DENIED;
      await master.reload();
      // 2.6 hangs up without a word.
      Object.assign(state, { quitting: true, interactive: false });
      return undefined;
    },
  },
]);
