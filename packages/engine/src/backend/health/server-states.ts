import type { Word } from '../../config/model.ts';
import { quoted } from '../../config/text.ts';
import { ConfigError } from '../../load/arguments.ts';
import { keywordTable, last } from '../../load/keywords.ts';
import type { Feature } from '../../load/loader.ts';
import { findServer } from '../../sample/fetches/proxies.ts';
import { BackendUptime } from '../../state/backend-uptime.ts';
import { Admin, Health, type Server } from '../../state/server.ts';
import { ServerActions } from './actions.ts';
import { ServerStreams } from './server-streams.ts';
import { WarmUp } from './warm-up.ts';

const settings = keywordTable('server', {
  slowStart: last('slowstart', (args) => args.time(), 0),
  onDown: last('on-marked-down', (args) => args.oneOf(['shutdown-sessions'])),
  onUp: last('on-marked-up', (args) => args.oneOf(['shutdown-backup-sessions'])),
  track: last('track', (args) => args.word('a server')),
});

function track(server: Server, { text, place }: Word): void {
  const tracked = findServer(text, server.proxy);
  if (!tracked) throw new ConfigError(`unable to find required server ${quoted(text)} for tracking`, place);
  if (tracked.dynamic)
    throw new ConfigError(`unable to use ${tracked.fullName} for tracking as it is a dynamic server`, place);
  if (server.check) throw new ConfigError("a server cannot have both 'check' and 'track'", place);
  if (!tracked.check && !tracked.agent && !tracked.line.settings.some(({ keyword }) => keyword === 'track')) {
    throw new ConfigError(`${quoted(text)} cannot be tracked, since it has no check`, place);
  }
  for (let link: Server | undefined = tracked; link; link = link.tracked) {
    if (link === server) throw new ConfigError(`tracking ${quoted(text)} leads back to this server`, place);
  }
  server.tracked = tracked;
  tracked.trackers.unshift(server);
  server.onRemoval.push(() => tracked.trackers.splice(tracked.trackers.indexOf(server), 1));
  inheritState(tracked);
}

/** Hands a server's state down to those that track it, without a word in the log. */
export function inheritState(tracked: Server): void {
  const bits = (tracked.inMaintenance ? Admin.InheritedMaintenance : 0) | (tracked.draining ? Admin.InheritedDrain : 0);
  for (const tracker of tracked.trackers) {
    tracker.initialize({ admin: tracker.state.admin | bits, ...(!tracked.up && { health: Health.Stopped }) });
    inheritState(tracker);
  }
}

/** What a change of a server's state sets off: `slowstart`, `track`, `on-marked-down` and `on-marked-up`. */
export const serverStates: Feature = {
  keywords: [settings],
  configure({ runtime }) {
    runtime.unit(ServerActions);
    runtime.unit(ServerStreams);
    if (!runtime.isMainThread) return;
    runtime.onStart(() => {
      for (const proxy of runtime.proxies) proxy.unit(BackendUptime).review();
    });
    runtime.onStop(() => {
      for (const proxy of runtime.proxies) for (const server of proxy.servers) server.retire();
    });
  },
  configureProxy({ proxy }) {
    proxy.unit(BackendUptime);
  },
  configureServer(server, site) {
    const { slowStart, onDown, onUp, track: tracked } = settings.read(server.line, site);
    server.slowStart = slowStart;
    server.endsStreamsWhenDown = onDown !== undefined;
    server.endsBackupStreamsWhenUp = onUp !== undefined;
    if (slowStart > 0) server.onRemoval.push(() => server.unit(WarmUp).stop());
    if (tracked) site.loader.defer(() => track(server, tracked));
  },
};
