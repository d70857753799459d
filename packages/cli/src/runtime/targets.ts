import { existsSync } from 'node:fs';
import { dirname } from 'node:path';
import { loadSettings, type Settings } from '../settings/settings.ts';
import { parseDuration } from '../support/duration.ts';
import { UsageError } from '../support/errors.ts';
import { resolveAddress } from './address.ts';
import { type ClientOptions, RuntimeClient } from './client.ts';

const DEFAULT_CONFIG = '/etc/haproxy/haproxy.cfg';

export interface TargetOptions extends ClientOptions {
  /** Addresses, or the names of groups in the settings. */
  socket?: string[];
}

function expandGroups(names: string[], { groups = {}, file = '.' }: Settings, fromFile: boolean): string[] {
  const inFile = (address: string): string => resolveAddress(address, dirname(file));
  return names.flatMap((name) =>
    Object.hasOwn(groups, name) ? groups[name].map(inFile) : fromFile ? inFile(name) : name,
  );
}

async function findAddresses(named: string[], settings: Settings): Promise<string[]> {
  const { HAPROXY_SOCKET, HAPROXY_CONFIG } = process.env;
  if (named.length > 0) return expandGroups(named, settings, false);
  if (HAPROXY_SOCKET) return expandGroups([HAPROXY_SOCKET], settings, false);
  if (settings.socket) return expandGroups([settings.socket].flat(), settings, true);
  const config = HAPROXY_CONFIG || DEFAULT_CONFIG;
  const exists = existsSync(config);
  const address = exists ? (await import('./config-socket.ts')).statsSocketIn(config) : undefined;
  if (address) return [address];
  throw new UsageError(`no socket to talk to: ${config} ${exists ? "has no 'stats socket' line" : 'does not exist'}`, {
    hint: 'Name one with -s/--socket, HAPROXY_SOCKET or .haproxyctl.json, or point HAPROXY_CONFIG at your config.',
  });
}

/**
 * A client for each target: those named, else `HAPROXY_SOCKET`, else those of `.haproxyctl.json`, else the stats socket
 * in `HAPROXY_CONFIG` or /etc/haproxy/haproxy.cfg. None is connected yet.
 */
export async function findTargets({ socket = [], ...options }: TargetOptions = {}): Promise<RuntimeClient[]> {
  const settings = await loadSettings();
  const { timeout, readOnly, file } = settings;
  const merged = {
    ...options,
    timeout:
      options.timeout ?? (timeout === undefined ? undefined : parseDuration(String(timeout), `${file}: timeout`)),
    readOnly: options.readOnly || readOnly,
  };
  return [...new Set(await findAddresses(socket, settings))].map((address) => new RuntimeClient(address, merged));
}
