import type { Release } from '@haproxyctl/logfmt';
import { isProxyKind } from '../catalog/index.ts';
import { type Description, describeSetting } from '../describe.ts';
import { didYouMean, Findings } from '../diagnostics.ts';
import type { Config, Section, Setting } from '../model.ts';
import { compareVersions } from '../versions.ts';
import { type Facts, gatherFacts } from './facts.ts';
import { Register } from './register.ts';

/** A suggestion scans every name, so a config with thousands of faults gets them only for the first ones. */
const MOST_SUGGESTIONS = 200;

/** The config under check, with its names indexed. The first of two namesakes counts. */
export class Context {
  readonly findings = new Findings();
  /** The numbers after an ACL's `-u`, which all sections share. */
  readonly aclIds = new Register(this.findings);
  readonly #names = new Map<string, Map<string, Section>>();
  readonly #tables = new Map<string, Setting>();
  readonly #facts = new Map<Section, Facts>();
  readonly #reached = new Map<string, boolean>();
  readonly #globals: ReadonlyMap<string, Setting>;
  readonly #inheritedDefaults: ReadonlySet<Section | undefined>;
  #suggestions = 0;

  constructor(
    readonly config: Config,
    readonly target: Release,
    readonly leniency: { readonly bindsToPortZero?: boolean } = {},
  ) {
    this.#inheritedDefaults = new Set(config.sections.map(({ defaults }) => defaults));
    this.#globals = new Map(config.global.settings.map((setting) => [setting.keyword, setting]));
    for (const section of config.sections) {
      for (const space of namespacesOf(section)) this.#declare(space, section.name, section);
      for (const { name, setting } of tablesOf(section)) {
        this.#declare('table', name, section);
        this.#tables.set(name, setting);
      }
    }
  }

  /** Lua scripts register actions, fetches and services, under names that start with `lua.`. */
  mayBeLua(name: string): boolean {
    return name.startsWith('lua.') && (this.#globals.has('lua-load') || this.#globals.has('lua-load-per-thread'));
  }

  global(keyword: string): Setting | undefined {
    return this.#globals.get(keyword);
  }

  isAtLeast(release: string): boolean {
    if (!this.#reached.has(release)) this.#reached.set(release, compareVersions(this.target, release) >= 0);
    return this.#reached.get(release) === true;
  }

  /** `space` is `frontend`, `backend`, `table` or another kind of section. */
  named(space: string): ReadonlyMap<string, Section> {
    return this.#names.get(space) ?? new Map();
  }

  /** The line that declares a stick table. */
  table(name: string): Setting | undefined {
    return this.#tables.get(name);
  }

  /** Whether a name may stand for one that is only known once a variable is set. */
  hasVariableNames(space: string): boolean {
    return this.#names.has(`${space}$`);
  }

  /** HAProxy looks up no name in a disabled proxy, or in a `defaults` section that nothing starts from. */
  isIdle(section: Section): boolean {
    return section.kind === 'defaults' ? !this.#inheritedDefaults.has(section) : this.factsOf(section).disabled;
  }

  factsOf(section: Section): Facts {
    const facts = this.#facts.get(section) ?? gatherFacts(section);
    this.#facts.set(section, facts);
    return facts;
  }

  describe(setting: Setting, section: Section): Description {
    return describeSetting(setting, section, this.target);
  }

  didYouMean(name: string, names: Iterable<string>): string | undefined {
    return this.#suggestions++ < MOST_SUGGESTIONS ? didYouMean(name, names) : undefined;
  }

  #declare(space: string, name: string, section: Section): void {
    const key = name.includes('$') ? `${space}$` : space;
    const names = this.#names.get(key) ?? new Map<string, Section>();
    if (!names.has(name)) this.#names.set(key, names.set(name, section));
  }
}

/** The sets of names in which a section's own must be unique. */
export function namespacesOf({ kind }: Section): string[] {
  if (kind === 'listen') return ['frontend', 'backend'];
  return kind === 'log-forward' ? [kind, 'frontend'] : [kind];
}

/** A proxy's table has the proxy's name, and one in a `peers` section is `section/table`. */
export function tablesOf(section: Section): { name: string; setting: Setting }[] {
  const keyword = isProxyKind(section.kind) ? 'stick-table' : 'table';
  return section.settings
    .filter((setting) => setting.keyword === keyword)
    .map((setting) => ({
      name: keyword === 'table' ? `${section.name}/${setting.args[0]?.text}` : section.name,
      setting,
    }));
}
