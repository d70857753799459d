import type { Place, Setting, Word } from '../config/model.ts';
import { quoted } from '../config/text.ts';
import { ConfigError } from '../load/arguments.ts';
import type { Runtime } from '../state/runtime.ts';
import { Library, type Stored } from './library.ts';
import type { KeyPair } from './pem-files.ts';
import { asSettings } from './settings.ts';

/** What may stand in brackets, in the order in which `show ssl crt-list` gives it. */
const OPTIONS = [
  ...['npn', 'alpn', 'verify', 'no-ca-names', 'allow-0rtt', 'ca-file', 'ca-verify-file', 'crl-file'],
  ...['ciphers', 'ciphersuites', 'curves', 'ecdhe', 'sigalgs', 'ssl-min-ver', 'ssl-max-ver'],
];

/** `site.pem [alpn h2] *.a.test !b.a.test` */
export interface ListLine {
  readonly file: Word;
  readonly options: readonly Setting[];
  readonly filters: readonly string[];
}

export interface ListEntry extends ListLine {
  readonly keyPair: Stored<KeyPair>;
  /** Its line in a `crt-list`, or 0. */
  readonly number: number;
}

/** A `crt-list`, a folder, or a single `crt`, which is a list that nobody can name. */
export interface CertificateList {
  readonly kind: 'crt-list' | 'folder' | 'file';
  readonly word: Word;
  readonly entries: ListEntry[];
  lastNumber: number;
}

/** A folder is known without its last slash. */
export function listName(path: string): string {
  return path.replace(/(?<=.)\/+$/, '');
}

export function parseListLine(line: string, place: Place): ListLine {
  const words = (text: string): Word[] => (text.match(/\S+/g) ?? []).map((word) => ({ text: word, place }));
  const [, text, bracketed = '', rest] = /^\s*([^\s[\]]+)\s*(?:\[([^[\]]*)\])?([^[\]]*)$/.exec(line) ?? [];
  if (!text) throw new ConfigError('expected a file, then options in one pair of brackets, then names', place);
  const options = asSettings(words(bracketed));
  const unknown = options.find(({ keyword }) => !OPTIONS.includes(keyword));
  if (unknown) throw new ConfigError(`unknown ssl keyword ${unknown.keyword}`, place);
  return { file: { text, place }, options, filters: words(rest).map((word) => word.text) };
}

export function formatListEntry({ keyPair, number, options, filters }: ListEntry, numbered: boolean): string {
  const stated = OPTIONS.flatMap((name) => options.findLast(({ keyword }) => keyword === name) ?? []);
  const words = stated.flatMap(({ keyword, args }) => [keyword, ...args.map(({ text }) => text)]);
  const bracketed = words.length > 0 ? [`[${words.join(' ')}]`] : [];
  return [numbered ? `${keyPair.name}:${number}` : keyPair.name, ...bracketed, ...filters].join(' ');
}

/** Adds the list and the line to an error, whose own place is the `bind` line. */
export function onLine<T>(list: CertificateList, number: number, work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof ConfigError) || list.kind !== 'crt-list') throw error;
    throw new ConfigError(`line ${number} of ${quoted(list.word.text)}: ${error.message}`, error.place, error.hint);
  }
}

/** The lists and folders of one thread. `bind` lines that name the same one share it. */
export class CertificateLists {
  readonly byName = new Map<string, CertificateList>();
  readonly #library: Library;

  constructor(runtime: Runtime) {
    this.#library = runtime.unit(Library);
  }

  load(stated: Word, isList: boolean): CertificateList {
    const library = this.#library;
    const word = isList ? stated : library.keyPairName(stated);
    const name = listName(word.text);
    const known = this.byName.get(name);
    if (known) return known;
    const kind = isList ? 'crt-list' : library.isFolder(word) ? 'folder' : 'file';
    const list: CertificateList = { kind, word, entries: [], lastNumber: 0 };
    const add = (line: ListLine, number = 0): void => {
      for (const keyPair of library.keyPairsAt(line.file)) list.entries.push({ ...line, keyPair, number });
    };
    if (isList) this.#readList(list, add);
    else for (const file of this.#files(list)) add({ file, options: [], filters: [] });
    if (kind !== 'file') this.byName.set(name, list);
    return list;
  }

  #files({ kind, word }: CertificateList): Word[] {
    if (kind === 'file') return [word];
    return this.#library.filesIn(word).filter(({ text }) => !/\.(key|issuer|ocsp|sctl)$/.test(text));
  }

  #readList(list: CertificateList, add: (line: ListLine, number: number) => void): void {
    const text = this.#library.read(list.word).replace(/^\xef\xbb\xbf/, '');
    for (const line of text.match(/[^\n]*\n|[^\n]+/g) ?? []) {
      const number = ++list.lastNumber;
      if (/^\s*(#|$)/.test(line)) continue;
      onLine(list, number, () => {
        const parsed = parseListLine(line, list.word.place);
        add({ ...parsed, file: this.#library.keyPairName(parsed.file) }, number);
      });
    }
  }
}
