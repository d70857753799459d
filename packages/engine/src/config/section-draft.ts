import type { Findings } from './diagnostics.ts';
import { surviving } from './inheritance.ts';
import { LIMITS } from './limits.ts';
import type { BindLine, OptionList, Place, Section, ServerLine, Setting, Word } from './model.ts';
import { checkName } from './names.ts';
import { readOptions } from './settings.ts';
import { quoted } from './text.ts';

const HTTP_RULES = ['http-request', 'http-response'];

export interface Legacy {
  readonly defaults: Section;
  readonly settings: readonly Setting[];
  readonly serverOptions: readonly Setting[];
}

/** A section while its lines are being read. */
export class SectionDraft {
  readonly section: Section;
  readonly ignored: Setting[] = [];
  /** As far as the lines read so far say. */
  mode: string | undefined;
  readonly #settings: Setting[] = [];
  readonly #binds: BindLine[] = [];
  readonly #servers: ServerLine[] = [];
  readonly #serverOptions: Setting[];
  #inherited: readonly Setting[];
  #own: Setting[] = [];
  /** Rules in old spellings ran before or after the others, wherever they were written. */
  readonly #ranks = new Map<Setting, number>();

  constructor(
    kind: string,
    name: string,
    place: Place,
    readonly findings: Findings,
    legacy?: Legacy,
  ) {
    this.#inherited = legacy?.settings ?? [];
    this.mode = this.#inherited.findLast(({ keyword }) => keyword === 'mode')?.args[0]?.text;
    this.#serverOptions = [...(legacy?.serverOptions ?? [])];
    this.section = {
      kind,
      name,
      place,
      settings: this.#settings,
      binds: this.#binds,
      servers: this.#servers,
      defaultServer: { place, settings: this.#serverOptions },
      ignored: this.ignored,
      ...(legacy && { defaults: legacy.defaults }),
    };
  }

  add(setting: Setting, rank = 0): void {
    this.#own.push(setting);
    if (setting.keyword === 'mode') this.mode = setting.args[0]?.text;
    if (rank !== 0) this.#ranks.set(setting, rank);
  }

  /** `default option …`: as if no line had spoken of it. */
  reset(keyword: string): void {
    this.#own = this.#own.filter((setting) => setting.keyword !== keyword);
    this.#inherited = this.#inherited.filter((setting) => setting.keyword !== keyword);
  }

  addBind(place: Place, [address, ...options]: readonly Word[]): void {
    this.#binds.push({ place, address, ...readOptions('bind', options, this.findings) });
  }

  addServerDefaults(options: readonly Word[]): void {
    this.#serverOptions.push(...readOptions('server', options, this.findings).settings);
  }

  /** The local peer's `server` line has no address: it gets an empty one. */
  addServer(place: Place, [name, address = { text: '', place }, ...options]: readonly Word[]): void {
    checkName(name, this.findings);
    this.#servers.push({ name: name.text, place, address, ...this.#optionsWith(options), fromTemplate: false });
  }

  /** Returns how many servers it made, which is none if there would be more than `room`. */
  addTemplate(place: Place, [prefix, range, address, ...options]: readonly Word[], room: number): number {
    checkName(prefix, this.findings);
    const optionList = this.#optionsWith(options);
    const match = /^(?:(\d+)-)?(\d+)$/.exec(range.unset ? '1' : range.text);
    const [first, last] = [Number(match?.[1] ?? 1), Number(match?.[2])];
    if (!(first <= last && Number.isSafeInteger(last))) {
      const message = `'server-template' expects a count or a range such as 1-5, not ${quoted(range.text)}`;
      this.findings.error('bad-argument', range, message);
      return 0;
    }
    if (last - first >= room) {
      this.findings.error('limit', range, `templates may make at most ${LIMITS.templateServers} servers in all`);
      return 0;
    }
    for (let slot = first; slot <= last; slot++) {
      this.#servers.push({ name: `${prefix.text}${slot}`, place, address, ...optionList, fromTemplate: true });
    }
    return last - first + 1;
  }

  /** Puts the settings in the order in which they take effect. */
  close(): void {
    const own = this.#ranks.size > 0 ? this.#byRank() : this.#own;
    for (const setting of [...surviving(this.#inherited, own), ...own]) this.#settings.push(setting);
  }

  /** The rules go to the end, so that none gets ahead of an ACL that it uses. */
  #byRank(): Setting[] {
    const isRule = (setting: Setting): boolean => this.#ranks.has(setting) || HTTP_RULES.includes(setting.keyword);
    const rankOf = (setting: Setting): number => this.#ranks.get(setting) ?? 0;
    const moves = (setting: Setting): boolean => isRule(setting) && setting.keyword !== 'acl';
    return [
      ...this.#own.filter((setting) => !moves(setting)),
      ...this.#own.filter(moves).sort((a, b) => rankOf(a) - rankOf(b)),
    ];
  }

  #optionsWith(options: readonly Word[]): Omit<OptionList, 'place'> {
    const own = readOptions('server', options, this.findings);
    return { ...own, settings: [...this.#serverOptions, ...own.settings] };
  }
}
