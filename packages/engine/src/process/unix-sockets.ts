import { chmodSync, chownSync, lstatSync, renameSync, rmSync } from 'node:fs';
import { SocketAddress } from '../io/address.ts';
import type { ListeningSocket } from '../io/transport.ts';
import type { Arguments } from '../load/arguments.ts';
import { choice, keywordTable, last } from '../load/keywords.ts';
import type { Feature } from '../load/loader.ts';
import type { Listener } from '../state/listener.ts';
import { findAccount } from './accounts.ts';

/** Who may connect to a Unix socket. */
class Ownership {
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

function readDefaults(args: Arguments): Partial<Ownership> & { prefix?: string } {
  const values: Partial<Ownership> & { prefix?: string } = {};
  while (args.more) {
    const key = args.oneOf(['prefix', 'mode', 'user', 'uid', 'group', 'gid']);
    if (key === 'prefix') values.prefix = args.text('a path');
    else if (key === 'mode') values.mode = readMode(args);
    else if (key === 'uid' || key === 'gid') values[key] = args.integer();
    else values[key === 'user' ? 'uid' : 'gid'] = readAccount(key, args);
  }
  return values;
}

const globals = keywordTable('global', { defaults: last('unix-bind', readDefaults) });

/**
 * Binds under another name, sets the permissions, and only then moves the socket into place. So no client meets it
 * unprotected, and an older process's socket is there until the new one is.
 */
export async function listenAtPath(
  listener: Listener,
  path: string,
  listen: (address: SocketAddress) => Promise<ListeningSocket>,
): Promise<ListeningSocket> {
  const existing = lstatSync(path, { throwIfNoEntry: false });
  if (existing && !existing.isSocket()) throw new Error('a file that is not a socket is in the way');
  const temporary = `${path}.${process.pid}.tmp`;
  if (Buffer.byteLength(temporary) > LONGEST_PATH) throw new Error('the path is too long for a Unix socket');
  rmSync(temporary, { force: true });
  const socket = await listen(SocketAddress.unix(temporary));
  try {
    const { mode, uid, gid } = listener.unit(Ownership);
    if (uid !== undefined || gid !== undefined) chownSync(temporary, uid ?? -1, gid ?? -1);
    if (mode !== undefined) chmodSync(temporary, mode);
    renameSync(temporary, path);
    return socket;
  } catch (error) {
    socket.close();
    rmSync(temporary, { force: true });
    throw error;
  }
}

const LONGEST_PATH = 107;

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
