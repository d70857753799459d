import { keywordsOf } from './catalog/index.ts';
import { describePlace, didYouMean, type Findings, type Subject } from './diagnostics.ts';
import type { Section, Setting, Word } from './model.ts';
import { quoted } from './text.ts';

const PROXY = keywordsOf('defaults');

/** Whether a proxy of this kind acts on the keyword at all. */
export function takes(kind: string, keyword: string, release: string): boolean {
  const side = PROXY.get(keyword, release)?.side;
  return side === undefined || side === kind || kind === 'listen' || kind === 'defaults';
}

const isRule = ({ keyword }: Setting): boolean =>
  PROXY.get(keyword)?.inDefaults === 'named' && keyword !== 'acl' && !keyword.endsWith('inspect-delay');
const isStats = ({ keyword }: Setting): boolean => keyword.startsWith('stats ');
const isTcpCheckStep = ({ keyword }: Setting): boolean => keyword.startsWith('tcp-check ');
const isHttpCheckStep = ({ keyword }: Setting): boolean =>
  keyword.startsWith('http-check ') && keyword !== 'http-check disable-on-404' && keyword !== 'http-check send-state';

/**
 * What is left of the inherited settings beside a proxy's own. Most are simply overridden by a later line, but a stats
 * page and a health check's steps are inherited whole or not at all.
 */
export function surviving(inherited: readonly Setting[], own: readonly Setting[]): Setting[] {
  const ownsStats = own.some(isStats);
  const ownsTcpCheck = own.some(isTcpCheckStep);
  const ownsHttpCheck = own.some((setting) => isHttpCheckStep(setting) || setting.keyword === 'option httpchk');
  return inherited.flatMap((setting) => {
    if ((ownsStats && isStats(setting)) || (ownsTcpCheck && isTcpCheckStep(setting))) return [];
    if (ownsHttpCheck && isHttpCheckStep(setting)) return [];
    // The request on an `option httpchk` line is the first of the steps, and goes with them.
    return ownsHttpCheck && setting.keyword === 'option httpchk' ? { ...setting, args: [] } : setting;
  });
}

/** Lines that add to the inherited ones of their keyword, where any other replaces them. */
const CUMULATIVE =
  /^(?:acl|log|error(?:file|loc).*|http-error|compression .*|stats (?:auth|scope)|(?:http|tcp)-check .*)$/;

/** Leaves out the inherited settings that a later line overrides. */
export function withoutOverridden(settings: readonly Setting[]): Setting[] {
  const lastIndex = new Map(settings.map(({ keyword }, index) => [keyword, index]));
  return settings.filter((setting, index) => {
    const last = lastIndex.get(setting.keyword) ?? index;
    if (!setting.inheritedFrom || last === index) return true;
    return !settings[last].negated && (isRule(setting) || CUMULATIVE.test(setting.keyword));
  });
}

/** The `defaults` sections read so far, and what each hands down. */
export class Defaults {
  #latest: Section | undefined;
  readonly #named = new Map<string, Section[]>();
  readonly #legacies = new Map<Section, Map<string, readonly Setting[]>>();
  /** The kind of the first proxy that took each section's rules. */
  readonly #ruleHeirs = new Map<Section, string>();

  constructor(
    readonly release: string,
    readonly findings: Findings,
  ) {}

  add(section: Section): void {
    this.#latest = section;
    const namesakes = this.#named.get(section.name);
    if (namesakes) namesakes.push(section);
    else this.#named.set(section.name, [section]);
  }

  /** The section that a new one starts from: the one it names, or for a proxy the nearest one above. */
  parentOf(kind: string, header: Word, from: Word | undefined): Section | undefined {
    const parent = from ? this.#find(from) : kind === 'defaults' ? undefined : this.#latest;
    if (parent && this.settingsFor('listen', parent).some(isRule)) this.#checkHeir(kind, header, parent);
    return parent;
  }

  /** The same objects for every heir of a kind, so that a thousand backends cost no more than their own lines. */
  settingsFor(kind: string, parent: Section): readonly Setting[] {
    return this.#legacy(parent, kind, () =>
      parent.settings.filter(({ keyword }) => takes(kind, keyword, this.release)),
    );
  }

  serverOptionsOf(parent: Section): readonly Setting[] {
    return this.#legacy(parent, 'default-server', () => parent.defaultServer.settings);
  }

  #legacy(parent: Section, key: string, select: () => readonly Setting[]): readonly Setting[] {
    const legacies = this.#legacies.get(parent) ?? new Map<string, readonly Setting[]>();
    const settings = legacies.get(key) ?? select().map((setting) => ({ inheritedFrom: parent, ...setting }));
    this.#legacies.set(parent, legacies.set(key, settings));
    return settings;
  }

  #find(name: Word): Section | undefined {
    const [section, namesake] = this.#named.get(name.text) ?? [];
    if (!section && !name.unset) {
      const hint = didYouMean(name.text, this.#named.keys()) ?? 'it must stand above the sections that use it';
      this.findings.error('bad-defaults', name, `there is no 'defaults' section named ${quoted(name.text)}`, hint);
    } else if (namesake) {
      const places = [section, namesake].map(({ place }) => describePlace(place, name.place)).join(' and ');
      this.findings.error('bad-defaults', name, `two 'defaults' sections are named ${quoted(name.text)}: ${places}`);
    }
    return section;
  }

  #checkHeir(kind: string, header: Subject, parent: Section): void {
    const oneSided = kind === 'frontend' || kind === 'backend';
    if (oneSided && !this.#ruleHeirs.has(parent)) this.#ruleHeirs.set(parent, kind);
    if (this.#ruleHeirs.get(parent) === kind) return;
    const source = `the 'defaults' section at ${describePlace(parent.place, header.place)}, which has rules`;
    const message = oneSided
      ? `frontends and backends cannot both inherit from ${source}`
      : `a '${kind}' section cannot inherit from ${source}`;
    this.findings.error('bad-defaults', header, message, "name another 'defaults' section with 'from'");
  }
}
