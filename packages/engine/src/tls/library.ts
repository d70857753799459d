import { existsSync, readdirSync, statSync } from 'node:fs';
import { rootCertificates } from 'node:tls';
import type { Word } from '../config/model.ts';
import { quoted, toBytes } from '../config/text.ts';
import { ConfigError, describeSystemError } from '../load/arguments.ts';
import { readNamedFile } from '../load/files.ts';
import type { Runtime } from '../state/runtime.ts';
import { slashedName } from '../state/tls-facts.ts';
import { CertificateFile, KeyPair, RevocationFile, TlsSetupError } from './pem-files.ts';
import { tlsGlobals } from './settings.ts';

/** A file that has been read once, and that the stats socket may replace. */
export interface Stored<Content> {
  readonly name: string;
  content: Content;
}

export type Shelf<Content> = Map<string, Stored<Content>>;

const SYSTEM_AUTHORITIES = '@system-ca';
const SYSTEM_BUNDLES = ['/etc/ssl/certs/ca-certificates.crt', '/etc/pki/tls/certs/ca-bundle.crt', '/etc/ssl/cert.pem'];
const BUNDLE_SUFFIXES = ['.dsa', '.ecdsa', '.rsa'];

/** Turns a TlsSetupError into an error of the config, about the file that `word` names. */
export function loading<T>(word: Word, work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof TlsSetupError)) throw error;
    throw new ConfigError(`cannot use ${quoted(word.text)}: ${error.message}`, word.place);
  }
}

function under(base: Word | undefined, word: Word): Word {
  return base && !/^[/@]/.test(word.text) ? { ...word, text: `${base.text}/${word.text}` } : word;
}

/** One thread's certificates, CA files and CRL files, under the names that the config gives them. */
export class Library {
  readonly keyPairs: Shelf<KeyPair> = new Map();
  readonly authorities: Shelf<CertificateFile> = new Map();
  readonly revocations: Shelf<RevocationFile> = new Map();
  /** `ssl-dh-param-file` */
  dhParameters: string | undefined = undefined;
  /** Once the engine runs it reads no file, as HAProxy does not: it may have lost the right to. */
  sealed = false;
  /** `issuers-chain-path`, by the subject of each chain's first certificate. */
  readonly #chains = new Map<string, CertificateFile>();

  constructor(private readonly runtime: Runtime) {}

  readGlobalFiles(): void {
    const { dhParameters, issuers } = tlsGlobals(this.runtime);
    this.dhParameters = dhParameters && this.read(dhParameters);
    for (const word of issuers ? this.filesIn(issuers) : []) {
      const chain = new CertificateFile(this.read(word));
      const first = loading(word, () => chain.certificates.at(0));
      if (first) this.#chains.set(slashedName(first.subject), chain);
    }
  }

  /** The name by which a `crt` is known, after `crt-base`. */
  keyPairName(word: Word): Word {
    return under(tlsGlobals(this.runtime).certificateBase, word);
  }

  /** One file, or the bundle of one for each kind of key. `word` is a full name. */
  keyPairsAt(word: Word): Stored<KeyPair>[] {
    const isBundle = !this.keyPairs.has(word.text) && this.#wants('bundle') && !this.#exists(word);
    const parts = isBundle ? BUNDLE_SUFFIXES.map((suffix) => ({ ...word, text: word.text + suffix })) : [];
    const present = parts.filter((part) => this.#exists(part));
    return (present.length > 0 ? present : [word]).map((part) => this.keyPair(part));
  }

  keyPair(word: Word): Stored<KeyPair> {
    return this.#shelve(this.keyPairs, word, () => {
      const parts = { pem: this.read(word), key: this.#beside(word, 'key'), ocsp: this.#beside(word, 'ocsp') };
      return new KeyPair(parts).check();
    });
  }

  authority(stated: Word): Stored<CertificateFile> {
    const word = under(tlsGlobals(this.runtime).authorityBase, stated);
    return this.#shelve(this.authorities, word, () => {
      const file = new CertificateFile(word.text === SYSTEM_AUTHORITIES ? this.#system(word) : this.#readAll(word));
      if (file.certificates.length === 0) throw new TlsSetupError('it holds no certificate in PEM form');
      return file;
    });
  }

  revocation(stated: Word): Stored<RevocationFile> {
    const word = under(tlsGlobals(this.runtime).authorityBase, stated);
    return this.#shelve(this.revocations, word, () => {
      const file = new RevocationFile(this.#readAll(word));
      if (file.lists.length === 0) throw new TlsSetupError('it holds no revocation list in PEM form');
      return file;
    });
  }

  /** What is sent to a peer: the pair's own certificates, completed from `issuers-chain-path`. */
  chainOf(pair: KeyPair): string {
    const { leaf, blocks } = pair;
    const shared = blocks.length === 1 && leaf ? this.#chains.get(slashedName(leaf.issuer)) : undefined;
    const all = [...blocks, ...(shared?.blocks ?? [])];
    if (!tlsGlobals(this.runtime).skipsRoot) return all.join('');
    const certificates = [...pair.certificates, ...(shared?.certificates ?? [])];
    return all.filter((_, index) => index === 0 || !certificates[index].isSelfIssued).join('');
  }

  read(word: Word): string {
    return readNamedFile(this.runtime, word).toString('latin1');
  }

  isFolder(word: Word): boolean {
    return this.#exists(word) && statSync(this.runtime.pathOf(word)).isDirectory();
  }

  /** In alphabetical order, without hidden files and folders. */
  filesIn(folder: Word): Word[] {
    try {
      return readdirSync(this.runtime.pathOf(folder))
        .filter((name) => !name.startsWith('.'))
        .sort()
        .map((name) => ({ ...folder, text: `${folder.text.replace(/\/+$/, '')}/${toBytes(name)}` }))
        .filter((word) => !this.isFolder(word));
    } catch (error) {
      throw new ConfigError(`cannot read ${quoted(folder.text)}: ${describeSystemError(error)}`, folder.place);
    }
  }

  #shelve<Content>(shelf: Shelf<Content>, word: Word, read: () => Content): Stored<Content> {
    const name = word.text;
    if (this.sealed && !shelf.has(name)) throw new ConfigError(`${quoted(name)} has not been loaded`, word.place);
    const stored = shelf.get(name) ?? { name, content: loading(word, read) };
    shelf.set(name, stored);
    return stored;
  }

  #readAll(word: Word): string {
    const files = this.isFolder(word)
      ? this.filesIn(word).filter(({ text }) => /\.(pem|crt|cer|crl)$/.test(text))
      : [word];
    return files.map((file) => this.read(file)).join('\n');
  }

  #system(word: Word): string {
    const text = this.runtime.config.env.get('SSL_CERT_DIR') ?? SYSTEM_BUNDLES.find((path) => existsSync(path));
    return text === undefined ? rootCertificates.join('\n') : this.#readAll({ ...word, text });
  }

  #beside(word: Word, kind: 'key' | 'ocsp'): string | undefined {
    const stem = tlsGlobals(this.runtime).dropsExtension ? word.text.replace(/\.crt$/, '') : word.text;
    const extra = { ...word, text: `${stem}.${kind}` };
    return this.#wants(kind) && this.#exists(extra) ? this.read(extra) : undefined;
  }

  #wants(kind: string): boolean {
    return tlsGlobals(this.runtime).extraFiles.some((wanted) => wanted === kind || wanted === 'all');
  }

  #exists(word: Word): boolean {
    return existsSync(this.runtime.pathOf(word));
  }
}
