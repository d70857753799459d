import type { Proxy } from '../../state/proxy.ts';
import type { Runtime } from '../../state/runtime.ts';
import type { Server } from '../../state/server.ts';
import { Refusal } from '../cli/command.ts';

/** By name, or by id after a `#`. */
export function findNamed<Item extends Proxy | Server>(items: readonly Item[], text: string): Item | undefined {
  return items.find(({ name, id }) => text === name || text === `#${id}`);
}

export function backendsOf({ proxies }: Runtime): Proxy[] {
  return proxies.filter(({ isBackend }) => isBackend);
}

export function requireBackend(runtime: Runtime, text: string, complaint = 'No such backend.'): Proxy {
  const backend = findNamed(backendsOf(runtime), text);
  if (!backend) throw new Refusal(complaint);
  return backend;
}

/** Splits `backend/server`. */
export function requireBackendOf(runtime: Runtime, text = ''): [backend: Proxy, server: string] {
  const [, backend, name] = /^([^/]*)\/(.+)/s.exec(text) ?? [];
  if (!name) throw new Refusal("Require 'backend/server'.");
  return [requireBackend(runtime, backend), name];
}

export function requireServer(runtime: Runtime, text: string | undefined): Server {
  const [backend, name] = requireBackendOf(runtime, text);
  const server = findNamed(backend.servers, name);
  if (!server) throw new Refusal('No such server.');
  if (backend.disabled) throw new Refusal('Proxy is disabled.');
  return server;
}
