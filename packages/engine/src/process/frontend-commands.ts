import type { Feature } from '../load/loader.ts';
import { type Command, Message, Refusal, type Request, Severity } from '../services/cli/command.ts';
import { findNamed } from '../services/servers/lookup.ts';
import type { Gauge } from '../state/gauge.ts';
import { Identity } from '../state/global-settings.ts';
import { ProcessFigures } from '../state/process-figures.ts';
import { FrontendState, type Proxy } from '../state/proxy.ts';
import type { Runtime } from '../state/runtime.ts';
import { Gates } from './gates.ts';

const LARGEST = 2 ** 31 - 1;

function frontendOf({ runtime, args: [name] }: Request): Proxy {
  if (name === undefined) throw new Refusal('A frontend name is expected.');
  const frontend = findNamed(
    runtime.proxies.filter(({ isFrontend }) => isFrontend),
    name,
  );
  if (!frontend) throw new Refusal('No such frontend.');
  return frontend;
}

const stateOf = ({ disabled, frontendState }: Proxy): FrontendState =>
  disabled ? FrontendState.Stopped : frontendState.value;

/** HAProxy would read a word that is no number as 0, and so lift a limit or shut a frontend by a typing error. */
function integerIn(
  word: string | undefined,
  least: number,
  most: number,
  missing = 'Expects an integer value.',
): number {
  if (word === undefined || !/^[+-]?\d+$/.test(word)) throw new Refusal(missing);
  if (Number(word) < least || Number(word) > most) throw new Refusal('Value out of range.');
  return Number(word);
}

function switchTo(verb: 'enable' | 'disable', state: FrontendState, help: string): Command {
  return {
    name: `${verb} frontend`,
    usage: '<frontend>',
    help,
    level: 'admin',
    async run(request) {
      const frontend = frontendOf(request);
      if (stateOf(frontend) === FrontendState.Stopped) {
        throw new Refusal(`Frontend was previously shut down, cannot ${verb}.`);
      }
      if (stateOf(frontend) === state) return new Message(`All sockets are already ${verb}d.\n`, Severity.Notice);
      await request.runtime.unit(Gates).setState(frontend, state);
      return undefined;
    },
  };
}

interface RateLimit {
  readonly meaning: string;
  readonly unit: number;
  gauge(runtime: Runtime): Gauge;
}

const RATE_LIMITS = new Map<string, RateLimit>([
  ['connections', { meaning: 'connection rate', unit: 1, gauge: (runtime) => runtime.maxConnectionRate }],
  ['sessions', { meaning: 'session rate', unit: 1, gauge: (runtime) => runtime.maxSessionRate }],
  [
    'ssl-sessions',
    { meaning: 'SSL session rate', unit: 1, gauge: (runtime) => runtime.unit(ProcessFigures).maxTlsRate },
  ],
  [
    'http-compression',
    {
      meaning: 'compression speed in kB/s',
      unit: 1024,
      gauge: (runtime) => runtime.unit(ProcessFigures).maxCompressionRate,
    },
  ],
]);

function setRateLimit({ runtime, args: [what, scope, value] }: Request): void {
  const limit = RATE_LIMITS.get(what);
  if (!limit || scope !== 'global') {
    const forms = [...RATE_LIMITS].map(
      ([name, { meaning }]) => `   - '${name} global' to set the per-process maximum ${meaning}`,
    );
    throw new Refusal(["'set rate-limit' only supports :", ...forms].join('\n'));
  }
  limit.gauge(runtime).value = integerIn(value, 0, LARGEST / limit.unit) * limit.unit;
}

// A gate that a limit has closed looks again on its own timer, so a raised limit needs no announcing.
const commands: Command[] = [
  switchTo('enable', FrontendState.Open, 'let a frontend accept connections again'),
  switchTo('disable', FrontendState.Paused, 'stop a frontend from accepting connections'),
  {
    name: 'shutdown frontend',
    usage: '<frontend>',
    help: "close a frontend's sockets for good",
    level: 'admin',
    async run(request) {
      const frontend = frontendOf(request);
      if (stateOf(frontend) === FrontendState.Stopped)
        return new Message('Frontend was already shut down.\n', Severity.Notice);
      await request.runtime.unit(Gates).setState(frontend, FrontendState.Stopped);
      return undefined;
    },
  },
  {
    name: 'set maxconn frontend',
    usage: '<frontend> <value>',
    help: "change a frontend's limit on connections",
    level: 'admin',
    run(request) {
      frontendOf(request).maxConnections.value = integerIn(request.args[1], 0, LARGEST, 'Integer value expected.');
    },
  },
  {
    name: 'set maxconn global',
    usage: '<value>',
    help: "change the process's limit on connections; 0 restores it",
    level: 'admin',
    run({ runtime, args }) {
      const { hardMaxConnections } = runtime.unit(Identity);
      const wanted = integerIn(args[0], -LARGEST, hardMaxConnections);
      runtime.maxConnections.value = wanted > 0 ? wanted : hardMaxConnections;
    },
  },
  {
    name: 'set rate-limit',
    usage: '<what> global <value>',
    help: 'limit connections, sessions, ssl-sessions or http-compression a second',
    level: 'admin',
    run: setRateLimit,
  },
];

export const frontendCommands: Feature = { keywords: [], commands };
