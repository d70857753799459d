import { basename } from 'node:path';
import chalk from 'chalk';
import { printable } from '../output/escape.ts';
import { socketPath } from '../runtime/address.ts';
import type { CommandSpec } from '../runtime/catalog/spec.ts';
import type { RuntimeClient } from '../runtime/client.ts';
import { onEach } from '../runtime/fleet.ts';
import type { Peer } from '../runtime/verdict.ts';
import type { Span } from './editor/layout.ts';
import { vocabularyOf } from './language/vocabulary.ts';
import { aimAt } from './tool.ts';

/** The prompt must come back soon, even when HAProxy hangs. */
const PROBE_TIMEOUT = 2000;

export function shortAddress({ address }: RuntimeClient): string {
  return printable(basename(socketPath(address) ?? address));
}

/** The HAProxy, or the fleet, that the prompt talks to, as last seen. */
export class Target {
  readonly clients: RuntimeClient[];
  /** Where the paths that the user types start. */
  readonly folder: string;
  /** The first node that answers. Completion asks this one. */
  client: RuntimeClient;
  peer: Peer;
  vocabulary: CommandSpec[];
  online = true;
  readonly #firstLevel: Peer['level'];

  private constructor(clients: RuntimeClient[], folder: string, client: RuntimeClient, peer: Peer) {
    this.clients = clients;
    this.folder = folder;
    this.client = client;
    this.peer = peer;
    this.vocabulary = vocabularyOf(peer);
    this.#firstLevel = peer.level;
  }

  /** Fails if no node answers. */
  static async connect(clients: RuntimeClient[], folder: string): Promise<Target> {
    const outcomes = await onEach(clients, (client) => client.connect());
    const first = outcomes.find(({ ok }) => ok) ?? outcomes[0];
    if (!first.ok) throw first.error;
    return new Target(clients, folder, first.client, first.value);
  }

  get readOnly(): boolean {
    return this.client.options.readOnly === true;
  }

  get addresses(): string {
    return printable(this.clients.map(({ address }) => address).join(', '));
  }

  /** Looks again, since a restart may have brought another release, and `user` or `operator` another level. */
  async refresh(): Promise<void> {
    const outcomes = await onEach(this.clients, (client) => client.connect({ timeout: PROBE_TIMEOUT }));
    const first = outcomes.find((outcome) => outcome.ok);
    this.online = first !== undefined;
    if (!first) return;
    this.client = first.client;
    this.peer = first.value;
    this.vocabulary = vocabularyOf(first.value);
  }

  /** Such as `admin.sock 2.6.12 admin> `. */
  label(): Span[] {
    const { version, level, isMaster } = this.peer;
    const others = this.clients.length > 1 ? ` +${this.clients.length - 1}` : '';
    const name = { text: `${shortAddress(this.client)}${others} `, paint: chalk.bold };
    if (!this.online) return [name, { text: 'offline', paint: chalk.red }, { text: '> ' }];
    return [
      name,
      { text: `${isMaster ? 'master ' : ''}${printable(version.split('-')[0])} `, paint: chalk.dim },
      {
        text: this.readOnly ? `${level} read-only` : level,
        paint: level === 'admin' && !this.readOnly ? chalk.yellow : chalk.green,
      },
      { text: '> ' },
    ];
  }

  /** A tool's arguments, aimed at this target. */
  aim(argv: string[]): string[] {
    return aimAt(this.clients, argv, this.peer.level !== this.#firstLevel);
  }
}
