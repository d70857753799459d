import { ConfigError } from '../../load/arguments.ts';
import { keywordTable, last } from '../../load/keywords.ts';
import type { Feature } from '../../load/loader.ts';
import { CheckStatus } from '../../state/check-state.ts';
import { Count } from '../../state/counters.ts';
import { Gauge } from '../../state/gauge.ts';
import type { Runtime } from '../../state/runtime.ts';
import type { Server } from '../../state/server.ts';
import { Cause } from '../../state/termination.ts';
import type { Procedure } from '../../state/threads.ts';
import { Checker } from './checker.ts';

const REACTIONS = ['fastinter', 'fail-check', 'sudden-death', 'mark-down'] as const;
type Reaction = (typeof REACTIONS)[number];

const settings = keywordTable('server', {
  layer: last('observe', (args) => args.oneOf(['none', 'layer4', 'layer7']), 'none' as const),
  reaction: last('on-error', (args) => args.oneOf(REACTIONS), 'fail-check' as const),
  limit: last('error-limit', (args) => args.integer(1), 10),
});

/** How many errors in a row a server's traffic has met, in all threads. */
export class ErrorStreak extends Gauge {
  constructor({ sharing }: Server) {
    super(sharing);
  }

  /** Most responses are good, and then must not fight over the cache line. */
  reset(): void {
    if (this.value !== 0) this.value = 0;
  }
}

function react(server: Server, reaction: Reaction, info: string): void {
  const { check } = server;
  const checker = server.findUnit(Checker);
  if (!check || !checker) return;
  if (reaction === 'sudden-death') check.update({ health: Math.min(check.health, check.rise + 1) });
  if (reaction === 'mark-down') check.update({ health: Math.min(check.health, check.rise) });
  if (reaction !== 'fastinter') checker.record({ status: CheckStatus.HANA, info }, -1);
  checker.hurry();
}

class Reactions {
  readonly react: Procedure<[backend: string, server: string, reaction: Reaction, info: string], void>;

  constructor(runtime: Runtime) {
    this.react = runtime.threads.define('servers.react', ([backend, name, reaction, info]) => {
      const server = runtime.findBackend(backend)?.findServer(name);
      // In the main thread the caller is a stream, which must be through before the server's streams are touched.
      if (server) queueMicrotask(() => react(server, reaction, info));
    });
  }
}

const RESPONSE_FAILURES: Partial<Record<Cause, string>> = {
  [Cause.Proxy]: 'Invalid http response (headers)',
  [Cause.ServerTimeout]: 'Read timeout (http)',
};

/** 501 and 505 blame the request. */
const isServersFault = (status: number): boolean => status >= 500 && status !== 501 && status !== 505;

/** `observe`: errors in the traffic count against a server, between its checks. */
export const observing: Feature = {
  keywords: [settings],
  configure({ runtime }) {
    runtime.unit(Reactions);
  },
  configureServer(server, site) {
    const { layer, reaction, limit } = settings.read(server.line, site);
    const { link, check, proxy } = server;
    if (layer === 'none') return;
    if (layer === 'layer7' && proxy.mode !== 'http')
      throw new ConfigError("'observe layer7' needs 'mode http'", server.line.place);
    server.observes = true;
    const streak = server.unit(ErrorStreak);
    const reactions = site.runtime.unit(Reactions);
    const onError = (what: string): void => {
      if (!check?.enabled || streak.add(1) < limit) return;
      streak.reset();
      server.counters.add(Count.FailedObservations);
      reactions.react.tell(0, [
        proxy.name,
        server.name,
        reaction,
        `Detected ${limit} consecutive errors, last one was: ${what}`,
      ]);
    };
    link.onConnectFailure.push(() => onError('L4 unsuccessful connection'));
    link.onResponse = ({ status }) =>
      layer === 'layer7' && isServersFault(status) ? onError('Wrong http response') : streak.reset();
    link.onResponseFailure = ({ cause }) =>
      layer === 'layer7' ? onError(RESPONSE_FAILURES[cause] ?? 'Close from server (http)') : streak.reset();
  },
};
