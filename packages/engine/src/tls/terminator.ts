import type { BindLine } from '../config/model.ts';
import { ConfigError } from '../load/arguments.ts';
import { Loader, type Site } from '../load/loader.ts';
import { type ClientHello, takesEcdsa } from './client-hello.ts';
import { Credentials } from './credentials.ts';
import { type CertificateList, CertificateLists, type ListEntry, onLine } from './crt-list.ts';
import { loading } from './library.ts';
import { NameIndex } from './name-index.ts';
import { type BindSettings, readBindSettings } from './settings.ts';
import { TicketKeyFiles, type TicketKeys } from './ticket-keys.ts';

/** One certificate as one `bind` line serves it. */
export type Offer = Credentials<BindSettings>;

const isEcdsa = ({ keyPair }: Offer): boolean => keyPair?.content.leaf?.keyAlgorithm === 'id-ecPublicKey';

/** The TLS side of one `bind` line: its certificates, and the choice between them. */
export class Terminator {
  readonly lists: CertificateList[] = [];
  /** The first is the default. */
  readonly offers = new Map<ListEntry, Offer>();
  ticketKeys: TicketKeys;
  #index: NameIndex<Offer> | undefined = undefined;

  constructor(
    readonly line: BindLine,
    readonly settings: BindSettings,
    private readonly site: Site,
  ) {
    this.ticketKeys = site.runtime.unit(TicketKeyFiles).random;
  }

  /** Reads its files. */
  load(): void {
    const { runtime } = this.site;
    const { sources, ticketKeys, strictSni } = this.settings;
    if (ticketKeys) this.ticketKeys = runtime.unit(TicketKeyFiles).load(ticketKeys);
    for (const { word, isList } of sources) {
      const list = runtime.unit(CertificateLists).load(word, isList);
      this.lists.push(list);
      for (const entry of list.entries)
        this.offers.set(
          entry,
          onLine(list, entry.number, () => this.prepare(entry)),
        );
    }
    if (this.offers.size === 0 && !strictSni) {
      const hint = "add 'crt FILE', or 'strict-sni' if certificates will come through the stats socket";
      throw new ConfigError('this TLS listener has no certificate', this.line.address.place, hint);
    }
  }

  /** Does all that can fail in adding an entry. */
  prepare(entry: ListEntry): Offer {
    const settings = entry.options.length > 0 ? this.#withOptions(entry) : this.settings;
    return loading(entry.file, () => new Credentials(this.site.runtime, settings, entry.keyPair));
  }

  offer(entry: ListEntry, offer: Offer): void {
    this.offers.set(entry, offer);
    this.forgetNames();
  }

  withdraw(entry: ListEntry): void {
    this.offers.delete(entry);
    this.forgetNames();
  }

  /** To be called when a certificate has been replaced. */
  forgetNames(): void {
    this.#index = undefined;
  }

  get defaultEntry(): ListEntry | undefined {
    return this.settings.strictSni ? undefined : this.offers.keys().next().value;
  }

  /** Of several for one name, a client gets the ECDSA certificate if it can use that. */
  choose(hello: ClientHello | undefined): Offer | undefined {
    const named = hello?.serverName === undefined ? [] : this.#names.find(hello.serverName);
    if (hello && named.length > 1) {
      const wantsEcdsa = takesEcdsa(hello);
      return named.find((offer) => isEcdsa(offer) === wantsEcdsa) ?? named[0];
    }
    const { defaultEntry } = this;
    return named[0] ?? (defaultEntry && this.offers.get(defaultEntry));
  }

  get #names(): NameIndex<Offer> {
    if (this.#index) return this.#index;
    this.#index = new NameIndex();
    for (const [{ filters, keyPair }, offer] of this.offers) {
      this.#index.add(offer, filters.length > 0 ? filters : (keyPair.content.leaf?.hostNames ?? []));
    }
    return this.#index;
  }

  /** With a loader of its own, since the line may come from the stats socket. */
  #withOptions({ options }: ListEntry): BindSettings {
    const loader = new Loader(this.site.runtime.config, []);
    const settings = readBindSettings(this.line, { ...this.site, loader }, options);
    const error = loader.diagnostics.find(({ severity }) => severity === 'error');
    if (error) throw new ConfigError(error.message, error.place, error.hint);
    for (const { place, message, severity } of loader.diagnostics) {
      this.site.loader[severity === 'notice' ? 'notice' : 'warn'](place, message);
    }
    return settings;
  }
}
