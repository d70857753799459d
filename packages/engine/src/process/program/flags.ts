import { printable } from '../../config/text.ts';

/** The start cannot go on, for a reason that is not in the config. */
export class FatalError extends Error {}

/** The command line cannot be read. */
export class UsageError extends FatalError {}

export class Flags {
  files: string[] = [];
  action: 'run' | 'check' | 'help' | 'version' | 'build' = 'run';
  condition: string | undefined;
  directory: string | undefined;
  localPeer: string | undefined;
  maxConnections: number | undefined;
  frontendMaxConnections: number | undefined;
  pidFile: string | undefined;
  debug = false;
  foreground = false;
  daemon = false;
  master = false;
  systemd = false;
  masterSockets: string[] = [];
  quiet = false;
  verbose = false;
  zeroWarning = false;
  ignoreUnresolved = false;
  /** Lines that flags add to the `global` section. */
  globalLines: string[] = [];
  /** Flags for parts of HAProxy that the engine does not have. */
  meaningless: string[] = [];
  oldPids: number[] = [];
  oldSignal: 'SIGUSR1' | 'SIGTERM' = 'SIGUSR1';
  oldSocket: string | undefined;
}

interface Flag {
  readonly name: string;
  /** What follows it. With a `*`, all words up to the next flag. */
  readonly value?: string;
  readonly help?: string;
  apply(flags: Flags, values: string[]): unknown;
}

function whole(flag: string, text: string): number {
  if (/^\d{1,9}$/.test(text)) return Number(text);
  throw new UsageError(`${flag} expects a number, not '${printable(text)}'`);
}

function takeOver(name: string, oldSignal: Flags['oldSignal'], help: string): Flag {
  const apply = (flags: Flags, values: string[]): void => {
    // A quoted "$(cat pidfile)" is one word, which may hold several ids or none.
    const pids = values.flatMap((value) => value.split(/\s+/).filter(Boolean)).map((text) => whole(name, text));
    // To `kill`, 0 is the whole process group.
    if (pids.includes(0)) throw new UsageError(`${name} expects process ids, and 0 is none`);
    Object.assign(flags, { oldSignal, oldPids: [...flags.oldPids, ...pids] });
  };
  return { name, value: 'PID*', help, apply };
}

const sets = (name: string, changes: Partial<Flags>, help?: string): Flag => ({
  name,
  help,
  apply: (flags) => Object.assign(flags, changes),
});

function stores(name: string, value: string, key: keyof Flags, help: string): Flag {
  return {
    name,
    value,
    help,
    apply: (flags, [text]) => Object.assign(flags, { [key]: value === 'N' ? whole(name, text) : text }),
  };
}

const adds = (name: string, line: string): Flag => ({
  name,
  help: `as '${line}' in the global section`,
  apply: (flags) => flags.globalLines.push(line),
});

const meaningless = (name: string, value?: string): Flag => ({
  name,
  value,
  apply: (flags) => flags.meaningless.push(name),
});

const FLAGS: Flag[] = [
  {
    name: '-f',
    value: 'PATH',
    help: 'read a config file, or the *.cfg of a folder; repeat it for more',
    apply: (flags, [path]) => flags.files.push(path),
  },
  {
    name: '--',
    value: 'PATH*',
    help: 'read all the words that follow as -f does',
    apply: (flags, paths) => flags.files.push(...paths),
  },
  stores('-C', 'FOLDER', 'directory', 'change to this folder first'),
  {
    name: '-c',
    help: 'check the config, and bind nothing',
    apply: (flags) => flags.action === 'run' && Object.assign(flags, { action: 'check' }),
  },
  stores('-cc', 'CONDITION', 'condition', 'evaluate a condition of .if: exit 0 if true, 1 if false, 2 if unreadable'),
  sets('-v', { action: 'version' }, 'show the version'),
  sets('-vv', { action: 'build' }, 'show the version, features and drivers'),
  sets('-q', { quiet: true }, 'print no messages'),
  sets('-V', { verbose: true }, "print them in spite of -q or 'quiet'"),
  sets('-D', { daemon: true }, 'go into the background once started'),
  sets('-db', { foreground: true }, "stay in the foreground in spite of -D or 'daemon'"),
  sets(
    '-d',
    { foreground: true, debug: true, verbose: true },
    'stay in the foreground, and show each request and response',
  ),
  sets('-dW', { zeroWarning: true }, 'refuse to start if there is a warning'),
  sets('-dr', { ignoreUnresolved: true }, "start even if a server's name does not resolve"),
  adds('-dS', 'nosplice'),
  adds('-dR', 'noreuseport'),
  adds('-dV', 'ssl-server-verify none'),
  sets('-W', { master: true }, 'run a master, which reloads on SIGUSR2'),
  sets('-Ws', { master: true, systemd: true, foreground: true }, 'as -W, and notify systemd'),
  {
    name: '-S',
    value: 'ADDRESS[,OPTION…]',
    help: "open the master's socket, with mode, user, uid, group, gid or level",
    apply: (flags, [bind]) => flags.masterSockets.push(bind),
  },
  stores('-p', 'FILE', 'pidFile', 'write the process id there'),
  takeOver('-sf', 'SIGUSR1', 'once started, have these processes finish their streams and leave'),
  takeOver('-st', 'SIGTERM', 'once started, end these processes'),
  stores('-x', 'SOCKET', 'oldSocket', "take the listening sockets from a stats socket with 'expose-fd listeners'"),
  stores('-n', 'N', 'maxConnections', "the process's maxconn"),
  stores('-N', 'N', 'frontendMaxConnections', 'the maxconn of frontends that state none'),
  stores('-L', 'NAME', 'localPeer', 'the name of the local peer'),
  sets('--help', { action: 'help' }, 'show this list'),
  sets('-h', { action: 'help' }),
  ...['-dM', '-dD', '-dG', '-de', '-dk', '-dp'].map((name) => meaningless(name)),
  meaningless('-m', 'N'),
];

export function parseFlags(argv: readonly string[]): Flags {
  const flags = new Flags();
  const words = [...argv];
  for (let word = words.shift(); word !== undefined; word = words.shift()) {
    // -dM has its options in the same word.
    const name = word.startsWith('-dM') ? '-dM' : word;
    const flag = FLAGS.find((candidate) => candidate.name === name);
    if (!flag) {
      throw new UsageError(
        `${word.startsWith('-') ? 'unknown flag' : 'expected a flag such as -f before'} '${printable(word)}'`,
      );
    }
    flag.apply(flags, words.splice(0, countValues(flag, words)));
  }
  return flags;
}

function countValues({ name, value }: Flag, words: readonly string[]): number {
  if (value === undefined) return 0;
  const nextFlag = name === '--' ? -1 : words.findIndex((word) => word.startsWith('-'));
  if (value.endsWith('*')) return nextFlag < 0 ? words.length : nextFlag;
  if (words.length === 0) throw new UsageError(`${name} expects ${value}`);
  return 1;
}

export function usage(): string {
  const lines = FLAGS.filter(({ help }) => help).map(
    ({ name, value = '', help }) => `  ${`${name} ${value.replace('*', '…')}`.padEnd(22)}${help}\n`,
  );
  return `Usage: haproxyctl run -f PATH [FLAG…]\n\nRun the proxy engine, with HAProxy's own flags.\n\n${lines.join('')}`;
}
