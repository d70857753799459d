import { basename, normalize, resolve } from 'node:path';
import { collect } from '../output/rows.ts';
import { socketPath } from '../runtime/address.ts';
import { sendInBulk } from '../runtime/bulk.ts';
import type { RuntimeClient, SendOptions } from '../runtime/client.ts';
import { CommandRefusedError } from '../runtime/errors.ts';
import { type Lookup, lookupView, type PatternList } from '../runtime/replies/patterns.ts';
import { parseReply } from '../runtime/replies/view.ts';
import { followLinks } from '../support/atomic-write.ts';
import { RefusedError, UsageError } from '../support/errors.ts';
import { Entries, type ListKind, NOUN, toBytes } from './entries.ts';

const AS_BYTES: SendOptions = { encoding: 'latin1' };
const WRITE: SendOptions = { encoding: 'latin1', replyEncoding: 'utf8' };
const ADDRESS_COLUMN = /(^|\n)0x[\da-f]+ /g;

function listsOf(client: RuntimeClient, kind: ListKind): Promise<PatternList[]> {
  return kind === 'map' ? client.maps() : client.acls();
}

/** The lists that `#id`, a path or a file name stands for. The most exact reading that fits anything wins. */
function listsNamed(lists: PatternList[], name: string): PatternList[] {
  const readings: ((list: PatternList) => boolean)[] = [
    ({ id, file }) => name === `#${id}` || (file !== '' && file === name),
    ({ file }) => file !== '' && (normalize(file) === normalize(name) || file === resolve(name)),
    ({ file }) => file !== '' && basename(file) === name,
  ];
  return readings.map((fits) => lists.filter(fits)).find((found) => found.length > 0) ?? [];
}

async function unknownList(client: RuntimeClient, kind: ListKind, name: string, lists: PatternList[]): Promise<Error> {
  const other = kind === 'map' ? 'acl' : 'map';
  const files = lists.map(({ file }) => file).filter(Boolean);
  const hint =
    listsNamed(await listsOf(client, other), name).length > 0
      ? `It is loaded as ${other === 'map' ? 'a map' : 'an ACL'}: use 'haproxyctl ${other}'.`
      : `Loaded: ${files.slice(0, 12).join(', ') || 'none'}${files.length > 12 ? ', …' : ''}`;
  return new RefusedError(`HAProxy has no ${NOUN[kind]} named '${name}'`, { hint });
}

/** A map or an ACL in the memory of one process. Keys and values are strings of bytes. */
export class LiveList {
  /** What commands call it. A file's name outlasts a reload, and an id may not. */
  readonly name: string;

  private constructor(
    readonly client: RuntimeClient,
    readonly kind: ListKind,
    readonly listing: PatternList,
  ) {
    this.name = listing.file || `#${listing.id}`;
  }

  /** `fileOf` serves to recognise a list by another path to its file. */
  static async find(
    client: RuntimeClient,
    kind: ListKind,
    name: string,
    fileOf: (list: LiveList) => Promise<string | undefined>,
  ): Promise<LiveList> {
    const lists = await listsOf(client, kind);
    const found = listsNamed(lists, name);
    const path = found.length > 0 ? undefined : await followLinks(name).catch(() => undefined);
    for (const listing of path ? lists : []) {
      if (listing.file && (await fileOf(new LiveList(client, kind, listing)).catch(() => '')) === path)
        found.push(listing);
    }
    if (found.length === 0) throw await unknownList(client, kind, name, lists);
    if (found.length > 1) {
      const hint = `Name one in full: ${found.map(({ id, file }) => `${file} (#${id})`).join(', ')}`;
      throw new UsageError(`'${name}' fits ${found.length} ${NOUN[kind]}s`, { hint });
    }
    return new LiveList(client, kind, found[0]);
  }

  /** An ACL loaded with `-M` is a map too. Treating its rows as patterns would destroy the values. */
  async checkKind(): Promise<void> {
    if (this.kind === 'map' || !(await this.client.maps()).some(({ id }) => id === this.listing.id)) return;
    throw new RefusedError(`${this.name} is loaded as a map too`, { hint: "Use 'haproxyctl map'; the ACL follows." });
  }

  async versions(): Promise<{ current: number; latest: number }> {
    const listing = (await listsOf(this.client, this.kind)).find(({ id }) => id === this.listing.id);
    if (listing?.file !== this.listing.file) throw new RefusedError('HAProxy was reloaded meanwhile');
    return { current: listing.currentVersion, latest: listing.nextVersion };
  }

  /** The rows of a version, by default the one in use, in pieces. */
  async *rows(version?: number, signal?: AbortSignal): AsyncGenerator<string> {
    for await (const piece of this.client.stream(this.#words('show', version), { ...AS_BYTES, signal })) {
      yield piece.replace(ADDRESS_COLUMN, '$1');
    }
  }

  async read(signal?: AbortSignal): Promise<Entries> {
    const pieces: string[] = [];
    for await (const piece of this.rows(undefined, signal)) pieces.push(piece);
    return new Entries(this.kind, pieces.join(''));
  }

  /** What a lookup would hit, once for each way in which the config matches against the list. */
  match(sample: string): Promise<Lookup[]> {
    return collect(parseReply(this.client.stream(['get', this.kind, this.name, sample]), lookupView));
  }

  async prepare(): Promise<number> {
    const reply = await this.client.send(this.#words('prepare'), WRITE);
    const version = /created: (\d+)/.exec(reply)?.[1];
    if (version === undefined) throw new CommandRefusedError(reply);
    return Number(version);
  }

  /** Appends whole rows to a version, by default the one in use. */
  async add(rows: string, version?: number, signal?: AbortSignal): Promise<void> {
    const words = this.#words('add', version);
    // Only a map takes a payload on every release.
    if (this.kind === 'map') await this.client.send(words, { ...WRITE, payload: rows, signal });
    else await this.client.sendEach(words, rows.slice(0, -1).split('\n'), { ...WRITE, signal });
  }

  /** Whether `addInBulk` would work and pay: a master needs its session, and over TCP each connection costs a round trip. */
  async takesBulk(): Promise<boolean> {
    return (
      this.kind === 'map' && socketPath(this.client.address) !== undefined && !(await this.client.connect()).isMaster
    );
  }

  addInBulk(rows: string, version: number, signal?: AbortSignal): Promise<void> {
    return sendInBulk(this.client, this.#words('add', version), rows, signal);
  }

  async set(key: string, value: string): Promise<void> {
    await this.client.send([...this.#words('set'), key, value], WRITE);
  }

  async delete(key: string): Promise<void> {
    await this.client.send([...this.#words('del'), key], WRITE);
  }

  async commit(version: number): Promise<void> {
    await this.client.send(this.#words('commit', version), WRITE);
  }

  async clear(version: number): Promise<void> {
    await this.client.send(this.#words('clear', version), WRITE);
  }

  #words(verb: string, version?: number): string[] {
    return [verb, this.kind, ...(version === undefined ? [] : [`@${version}`]), toBytes(this.name)];
  }
}
