import { chmodSync, chownSync, lstatSync, renameSync, rmSync } from 'node:fs';
import { dirname } from 'node:path';
import { SocketAddress } from '../io/address.ts';
import type { Arguments } from '../load/arguments.ts';
import { choice, keywordTable, last } from '../load/keywords.ts';
import type { Feature } from '../load/loader.ts';
import { findAccount } from './accounts.ts';

/** Who may connect to a Unix socket. */
export class Ownership {
  mode: number | undefined;
  uid: number | undefined;
  gid: number | undefined;
}

function readMode(args: Arguments): number {
  const text = args.text('an octal mode');
  return /^[0-7]{1,4}$/.test(text) ? Number.parseInt(text, 8) : args.fail(`'${text}' is not an octal mode`);
}

export function readAccount(kind: 'user' | 'group', args: Arguments): number {
  const name = args.text(`a ${kind}`);
  return findAccount(kind, name) ?? args.fail(`there is no ${kind} '${name}'`);
}

const options = keywordTable('bind', {
  mode: last('mode', readMode),
  uid: choice({ uid: (args) => args.integer(), user: (args) => readAccount('user', args) }),
  gid: choice({ gid: (args) => args.integer(), group: (args) => readAccount('group', args) }),
});

export function readOwnership(key: 'mode' | 'user' | 'uid' | 'group' | 'gid', args: Arguments): Partial<Ownership> {
  if (key === 'mode') return { mode: readMode(args) };
  if (key === 'uid' || key === 'gid') return { [key]: args.integer() };
  return { [key === 'user' ? 'uid' : 'gid']: readAccount(key, args) };
}

function readDefaults(args: Arguments): Partial<Ownership> & { prefix?: string } {
  const values: Partial<Ownership> & { prefix?: string } = {};
  while (args.more) {
    const key = args.oneOf(['prefix', 'mode', 'user', 'uid', 'group', 'gid']);
    if (key === 'prefix') values.prefix = args.text('a path');
    else Object.assign(values, readOwnership(key, args));
  }
  return values;
}

const globals = keywordTable('global', { defaults: last('unix-bind', readDefaults) });

/**
 * Binds under another name, sets the permissions, and only then moves the socket into place. So no client meets it
 * unprotected, and an older process's socket is there until the new one is.
 */
export async function listenAtPath<Socket extends { close(): void }>(
  path: string,
  ownership: Ownership,
  listen: (address: SocketAddress) => Promise<Socket>,
): Promise<Socket> {
  // Node would report a missing folder as a lack of permission.
  lstatSync(dirname(path));
  const existing = lstatSync(path, { throwIfNoEntry: false });
  if (existing && !existing.isSocket()) throw new Error('a file that is not a socket is in the way');
  const temporary = `${path}.${process.pid}.tmp`;
  if (Buffer.byteLength(temporary) > LONGEST_PATH) throw new Error('the path is too long for a Unix socket');
  rmSync(temporary, { force: true });
  const socket = await listen(SocketAddress.unix(temporary));
  try {
    setOwnership(temporary, ownership);
    renameSync(temporary, path);
    return socket;
  } catch (error) {
    socket.close();
    rmSync(temporary, { force: true });
    throw error;
  }
}

const LONGEST_PATH = 107;

export function setOwnership(path: string, { mode, uid, gid }: Ownership): void {
  if (uid !== undefined || gid !== undefined) chownSync(path, uid ?? -1, gid ?? -1);
  if (mode !== undefined) chmodSync(path, mode);
}

/** The kernel still knows a socket by the name that it was bound under. */
export function finalPath(bound: string): string {
  return bound.replace(/\.\d+\.tmp$/, '');
}

export const unixSockets: Feature = {
  keywords: [options, globals],
  configure(site) {
    globals.read(site.runtime.config.global, site);
  },
  configureListener(listener, site) {
    const { defaults = {} } = globals.read(site.runtime.config.global, site);
    const { mode = defaults.mode, uid = defaults.uid, gid = defaults.gid } = options.read(listener.line, site);
    Object.assign(listener.unit(Ownership), { mode, uid, gid });
    const { address } = listener.socket;
    const written = listener.line.address.text.replace(/^unix@/, '');
    if (!defaults.prefix || typeof address === 'number' || address.ip || address.path.startsWith('\0')) return;
    listener.socket.address = SocketAddress.unix(defaults.prefix + written);
  },
};
