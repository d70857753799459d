import type { Runtime } from '../state/runtime.ts';
import type { Procedure } from '../state/threads.ts';
import { type CertificateList, CertificateLists, type ListEntry, type ListLine } from './crt-list.ts';
import { Inventory } from './inventory.ts';
import { Library, type Shelf, type Stored } from './library.ts';
import { CertificateFile, KeyPair, type KeyPairSource, RevocationFile } from './pem-files.ts';
import { TicketKeyFiles } from './ticket-keys.ts';

/** The three kinds of file, by their words on the stats socket. */
export interface Contents {
  cert: KeyPair;
  'ca-file': CertificateFile;
  'crl-file': RevocationFile;
}

export type FileKind = keyof Contents;

const PARSERS: { [Kind in FileKind]: (source: KeyPairSource) => Contents[Kind] } = {
  cert: (source) => new KeyPair(source),
  'ca-file': ({ pem }) => new CertificateFile(pem),
  'crl-file': ({ pem }) => new RevocationFile(pem),
};

/**
 * The changes that the stats socket makes. Each runs in the main thread first, where it either throws and has changed
 * nothing, or goes on to the other threads. Open connections keep what they began with.
 */
export class TlsUpdates {
  readonly put: Procedure<[kind: FileKind, name: string, source: KeyPairSource], void>;
  readonly remove: Procedure<[kind: FileKind, name: string], void>;
  readonly addToList: Procedure<[list: string, line: ListLine], void>;
  readonly removeFromList: Procedure<[list: string, index: number], void>;
  readonly rotateTicketKey: Procedure<[id: number, key: string], void>;
  readonly #inventory: Inventory;

  constructor(private readonly runtime: Runtime) {
    const { threads } = runtime;
    this.#inventory = runtime.unit(Inventory);
    this.put = threads.define('tls.put', ([kind, name, source]) => this.#put(kind, name, source));
    this.remove = threads.define('tls.remove', ([kind, name]) => void this.shelf(kind).delete(name));
    this.addToList = threads.define('tls.addToList', ([name, line]) => this.#addToList(this.#list(name), line));
    this.removeFromList = threads.define('tls.removeFromList', ([name, index]) => {
      const list = this.#list(name);
      const [entry] = list.entries.splice(index, 1);
      for (const terminator of this.#inventory.serving(list)) terminator.withdraw(entry);
    });
    this.rotateTicketKey = threads.define('tls.rotateTicketKey', ([id, key]) =>
      runtime.unit(TicketKeyFiles).files[id].rotate(key),
    );
  }

  shelf<Kind extends FileKind>(kind: Kind): Shelf<Contents[Kind]> {
    const { keyPairs, authorities, revocations } = this.runtime.unit(Library);
    const shelves: { [Each in FileKind]: Shelf<Contents[Each]> } = {
      cert: keyPairs,
      'ca-file': authorities,
      'crl-file': revocations,
    };
    return shelves[kind];
  }

  #put<Kind extends FileKind>(kind: Kind, name: string, source: KeyPairSource): void {
    const content = PARSERS[kind](source);
    const stored = this.shelf(kind).get(name);
    if (stored) this.#replace(stored, content);
    else this.shelf(kind).set(name, { name, content });
  }

  #replace<Content>(stored: Stored<Content>, content: Content): void {
    const previous = stored.content;
    const users = this.#inventory.usersOf(stored);
    stored.content = content;
    try {
      const contexts = users.map((user) => user.build());
      for (const [index, user] of users.entries()) user.context = contexts[index];
    } catch (error) {
      stored.content = previous;
      throw error;
    }
    for (const terminator of this.#inventory.terminators.values()) terminator.forgetNames();
  }

  #addToList(list: CertificateList, line: ListLine): void {
    const keyPair = this.runtime.unit(Library).keyPair(line.file);
    const entry: ListEntry = { ...line, keyPair, number: list.lastNumber + 1 };
    const terminators = this.#inventory.serving(list);
    const offers = terminators.map((terminator) => terminator.prepare(entry));
    for (const [index, terminator] of terminators.entries()) terminator.offer(entry, offers[index]);
    list.entries.push(entry);
    list.lastNumber++;
  }

  #list(name: string): CertificateList {
    return this.runtime.unit(CertificateLists).byName.get(name) as CertificateList;
  }
}
