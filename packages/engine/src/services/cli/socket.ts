import { parseTime } from '../../config/units.ts';
import { keywordTable, last } from '../../load/keywords.ts';
import type { Feature } from '../../load/loader.ts';
import { Outcome } from '../../state/stages.ts';
import { type CliState, type Command, LEVELS, type Level, Message, Refusal, type SeverityOutput } from './command.ts';
import { CommandTable } from './command-table.ts';
import { CliConnection } from './connection.ts';

const SEVERITY_OUTPUTS = ['none', 'number', 'string'] as const;

const globals = keywordTable('global', {
  timeout: last('stats timeout', (args) => args.time(), 10_000),
  maxConnections: last('stats maxconn', (args) => args.integer(), 10),
});

const socketOptions = keywordTable('bind', {
  level: last('level', (args) => args.oneOf(LEVELS), 'operator' as const),
  severityOutput: last('severity-output', (args) => args.oneOf(SEVERITY_OUTPUTS), 'none' as const),
});

/** What a connection to one stats socket starts with. */
export class SocketAccess {
  level: Level = 'operator';
  severityOutput: SeverityOutput = 'none';
}

function modeCommand(name: 'expert' | 'experimental'): Command {
  return {
    name: `${name}-mode`,
    usage: '[on|off]',
    help: `allow ${name} commands, of which the engine has none`,
    level: 'admin',
    run({ args, state }) {
      if (args.length === 0) return new Message(`${name}-mode is ${state[name] ? 'ON' : 'OFF'}\n`);
      state[name] = args[0] === 'on';
      return undefined;
    },
  };
}

function lowerTo(level: Level): Command {
  const help = `lower this connection's level to ${level}`;
  return { name: level, usage: '', help, level, run: ({ state }) => void Object.assign(state, { level }) };
}

const commands: Command[] = [
  {
    name: 'help',
    usage: '[<command>]',
    help: 'list the commands, or those that start so',
    level: 'user',
    run: ({ runtime, args }) => new Message(runtime.unit(CommandTable).help(args)),
  },
  {
    name: 'prompt',
    usage: '',
    help: 'keep the connection open, or stop doing so',
    level: 'user',
    run({ state }) {
      state.interactive = !state.interactive;
    },
  },
  {
    name: 'quit',
    usage: '',
    help: 'close the connection',
    level: 'user',
    run({ state }) {
      state.quitting = true;
    },
  },
  lowerTo('operator'),
  lowerTo('user'),
  modeCommand('expert'),
  modeCommand('experimental'),
  {
    name: 'show cli level',
    usage: '',
    help: "show this connection's level",
    level: 'user',
    run: ({ state }) => new Message(`${state.level}\n`),
  },
  {
    name: 'show cli sockets',
    usage: '',
    help: 'list the stats sockets',
    level: 'user',
    *run({ runtime }) {
      yield '# socket lvl processes\n';
      for (const listener of runtime.global.listeners) {
        const { address } = listener.socket;
        const family = typeof address === 'number' ? 'fd@' : address.ip ? `ipv${address.ip.family}@` : 'unix@';
        yield `${`${family}${address}`.replace('unix@abns@', 'abns@')} ${listener.unit(SocketAccess).level} all\n`;
      }
    },
  },
  {
    name: 'set severity-output',
    usage: '[none|number|string]',
    help: 'mark messages with their severity',
    level: 'user',
    run({ args, state }) {
      const wanted = SEVERITY_OUTPUTS.find((output) => output === args[0]);
      if (!wanted) throw new Refusal("one of 'none', 'number', 'string' is a required argument");
      state.severityOutput = wanted;
    },
  },
  {
    name: 'set timeout',
    usage: 'cli <delay>',
    help: "change this connection's idle timeout",
    level: 'user',
    run({ args: [what, delay], stream }) {
      if (what !== 'cli') throw new Refusal("'set timeout' only supports 'cli'.");
      if (delay === undefined) throw new Refusal('Expects an integer value.');
      const timeout = parseTime(delay, 's');
      if (!timeout) throw new Refusal('Invalid timeout value.');
      stream.tunnelTimeout = timeout;
      stream.watchTimeouts();
    },
  },
];

/** The stats socket is a TCP stream of the GLOBAL frontend, and so has limits, timeouts and a line in `show sess`. */
export const statsSocket: Feature = {
  keywords: [globals, socketOptions],
  commands,
  configure(site) {
    const { global, config } = site.runtime;
    const { timeout, maxConnections } = globals.read(config.global, site);
    const table = site.runtime.unit(CommandTable);
    if (timeout > 0) global.timeouts.client = timeout;
    global.maxConnections.initialize(maxConnections);
    global.stages.inspect.push((stream) => {
      const modes = { interactive: false, expert: false, experimental: false, quitting: false };
      const state: CliState = { ...stream.session.listener.unit(SocketAccess), ...modes };
      stream.service = { name: '<CLI>', open: () => new CliConnection(stream, table, state) };
      return Outcome.Next;
    });
  },
  configureListener(listener, site) {
    if (listener.proxy !== site.runtime.global) return;
    Object.assign(listener.unit(SocketAccess), socketOptions.read(listener.line, site));
  },
};
