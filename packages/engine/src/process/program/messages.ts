// What passes between a process and the daemon or worker that it has started.
import type { Source } from '../../config/model.ts';
import type { Level } from '../../services/cli/command.ts';
import type { InheritedSocket, SocketIdentity } from '../handover.ts';
import type { Flags } from './flags.ts';

/** The config travels as text, so that both processes go by the same one, even if it came from a pipe. */
export interface Setup {
  readonly flags: Flags;
  readonly sources: readonly Source[];
  readonly master?: { readonly inherited: readonly InheritedSocket[]; readonly reloading: boolean };
}

/** What a worker's config says to its master. */
export interface Policy {
  readonly exitOnFailure: boolean;
  readonly maxReloads?: number;
}

export type Order =
  | { readonly type: 'setup'; readonly setup: Setup }
  /** Asks for a `socket` report for each listener, and then for `lent`. */
  | { readonly type: 'lend' }
  /** Comes with a connection, on which commands will arrive. */
  | { readonly type: 'serve'; readonly level: Level };

export type Report =
  | { readonly type: 'console'; readonly line: string }
  | { readonly type: 'started'; readonly policy: Policy }
  | { readonly type: 'socket'; readonly identity: SocketIdentity }
  | { readonly type: 'lent' | 'stopping' };
