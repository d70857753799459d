import type { Config } from '../config/model.ts';
import { type Feature, Loader, type Site } from '../load/loader.ts';
import { CommandTable } from '../services/cli/command-table.ts';
import { Proxy } from '../state/proxy.ts';
import { Runtime, type RuntimeOptions } from '../state/runtime.ts';
import { Plan } from '../stream/plan.ts';
import { FEATURES } from './features.ts';
import { Gates } from './gates.ts';

export interface Loaded {
  readonly runtime: Runtime;
  readonly loader: Loader;
}

/** Turns a config into a runtime that is ready to start, unless `loader.failed`. It opens no socket. */
export function load(config: Config, options: RuntimeOptions = {}, features = FEATURES): Loaded {
  const loader = new Loader(config, features);
  const runtime = new Runtime(config, options);
  runtime.unit(Gates);
  for (const section of loader.claimSections('frontend', 'backend', 'listen')) {
    runtime.proxies.push(new Proxy(runtime, section));
  }
  for (const feature of features) configure(feature, loader, runtime);
  loader.runDeferred();
  loader.refuseUnread();
  for (const proxy of [...runtime.internalFrontends, ...runtime.proxies]) joinStages(proxy);
  return { runtime, loader };
}

function configure(feature: Feature, loader: Loader, runtime: Runtime): void {
  const siteOf = (proxy: Proxy): Site => ({ loader, runtime, proxy });
  runtime.unit(CommandTable).add(feature.commands ?? []);
  loader.attempt(() => feature.configure?.(siteOf(runtime.global)));
  for (const site of runtime.proxies.map(siteOf)) loader.attempt(() => feature.configureProxy?.(site));
  for (const site of [...runtime.internalFrontends, ...runtime.proxies].map(siteOf)) {
    for (const server of site.proxy.servers) loader.attempt(() => feature.configureServer?.(server, site));
    for (const listener of site.proxy.listeners) loader.attempt(() => feature.configureListener?.(listener, site));
  }
}

function joinStages(proxy: Proxy): void {
  const { connection, session } = proxy.stages;
  if (!proxy.isFrontend) return;
  proxy.httpPlan = new Plan(proxy, true);
  proxy.tcpPlan = new Plan(proxy, false);
  for (const listener of proxy.listeners) listener.steps = [...connection, ...listener.handshakes, ...session];
}
