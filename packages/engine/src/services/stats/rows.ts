import type { Counters } from '../../state/counters.ts';
import type { Listener } from '../../state/listener.ts';
import type { Proxy } from '../../state/proxy.ts';
import type { Runtime } from '../../state/runtime.ts';
import type { Server } from '../../state/server.ts';
import type { Survey } from './survey.ts';

/** In the order of the `type` column, which is also that of the bits of `show stat`'s type filter. */
export const KINDS = ['Frontend', 'Backend', 'Server', 'Listener'] as const;
export type Kind = (typeof KINDS)[number];

/** What one reader of the statistics wants to see, and may. */
export interface View {
  readonly survey: Survey;
  /** Addresses, cookies and algorithms are shown. */
  readonly legends: boolean;
  readonly hidesDown?: boolean;
  readonly hidesMaintenance?: boolean;
}

/** One line of `show stat`. */
export interface Row {
  readonly kind: Kind;
  readonly proxy: Proxy;
  readonly name: string;
  readonly id: number;
  readonly counters: Counters;
  readonly server?: Server;
  readonly listener?: Listener;
  readonly view: View;
}

/** A frontend has this unit under `option socket-stats`. */
export class SocketStats {}

export function runningProxies({ proxies }: Runtime): Proxy[] {
  return proxies.filter(({ disabled }) => !disabled);
}

export function rowsOf(proxy: Proxy, view: View): Row[] {
  const rows: Row[] = [];
  if (proxy.isFrontend) {
    rows.push({ kind: 'Frontend', proxy, name: 'FRONTEND', id: 0, counters: proxy.frontendCounters, view });
  }
  for (const listener of proxy.findUnit(SocketStats) ? proxy.listeners : []) {
    const { id, counters } = listener;
    rows.push({ kind: 'Listener', proxy, name: listener.name || `sock-${id}`, id, counters, listener, view });
  }
  for (const server of proxy.servers) {
    if ((view.hidesDown && !server.up) || (view.hidesMaintenance && server.inMaintenance)) continue;
    rows.push({ kind: 'Server', proxy, name: server.name, id: server.id, counters: server.counters, server, view });
  }
  if (proxy.isBackend) {
    rows.push({ kind: 'Backend', proxy, name: 'BACKEND', id: 0, counters: proxy.backendCounters, view });
  }
  return rows;
}
