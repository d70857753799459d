/** A config as the warnings want to see it: rules taken apart, samples found, and proxies linked to each other. */
import type { Config, Scope, Section, Setting, Term, Word } from '@haproxyctl/engine/config';
import type { Release } from '@haproxyctl/logfmt';
import type { SourceFile } from '../source-file.ts';
import type { Sample } from './samples.ts';
import { readStatement, type Statement } from './statement.ts';

export interface Proxy {
  readonly section: Section;
  readonly mode: string;
  readonly isFrontend: boolean;
  readonly isBackend: boolean;
  /** Inherited ones first. */
  readonly statements: readonly Statement[];
  /** What the `acl` lines of each name test. */
  readonly acls: ReadonlyMap<string, readonly Sample[]>;
  /** Where its traffic can go to, and come from. Neither holds the proxy itself. */
  readonly backends: Set<Proxy>;
  readonly frontends: Set<Proxy>;
}

export interface Outline {
  readonly config: Config;
  readonly target: Release;
  /** A check that reports on a further file, such as a map, adds it here. */
  readonly files: Map<string, SourceFile>;
  readonly proxies: readonly Proxy[];
  /** Those of `global` and of every proxy. */
  readonly statements: readonly Statement[];
  readonly samples: readonly Sample[];
  /** Lua or an SPOE agent may set variables, load maps and pick backends out of the config's sight. */
  readonly isScripted: boolean;
}

export function outlineOf(config: Config, target: Release, files: Outline['files']): Outline {
  const proxies = config.sections
    .filter(({ kind }) => ['frontend', 'backend', 'listen'].includes(kind))
    .map((section) => readProxy(section, target));
  link(proxies);
  const statements = [
    ...config.global.settings.map((setting) => readStatement(setting, config.global, target)),
    ...proxies.flatMap((proxy) => proxy.statements),
  ];
  const isScripted = statements.some(
    ({ setting: { keyword, args } }) =>
      keyword.startsWith('lua-load') || (keyword === 'filter' && args[0]?.text === 'spoe'),
  );
  return {
    config,
    target,
    files,
    proxies,
    statements,
    samples: statements.flatMap(({ samples }) => samples),
    isScripted,
  };
}

function readProxy(section: Section, target: Release): Proxy {
  const statements = section.settings.map((setting) => readStatement(setting, section, target));
  const acls = new Map<string, Sample[]>();
  for (const { setting, samples } of statements) {
    if (setting.keyword === 'acl' && samples.length > 0) append(acls, setting.args[0].text, samples[0]);
  }
  return {
    section,
    mode: lastSetting(section, 'mode')?.args[0]?.text ?? 'tcp',
    isFrontend: section.kind !== 'backend',
    isBackend: section.kind !== 'frontend',
    statements,
    acls,
    backends: new Set(),
    frontends: new Set(),
  };
}

function link(proxies: readonly Proxy[]): void {
  const backends = new Map(proxies.filter(({ isBackend }) => isBackend).map((proxy) => [proxy.section.name, proxy]));
  for (const frontend of proxies.filter(({ isFrontend }) => isFrontend)) {
    const names = frontend.statements
      .filter(({ setting }) => setting.keyword === 'use_backend' || setting.keyword === 'default_backend')
      .flatMap(({ setting }) => setting.args[0]?.text ?? []);
    // A name that is worked out for each request can be any that starts with its fixed part.
    const prefixes = [...new Set(names.filter((name) => name.includes('%')).map((name) => name.split('%')[0]))];
    const computed = prefixes.flatMap((prefix) => [...backends.keys()].filter((name) => name.startsWith(prefix)));
    for (const name of [...names, ...computed]) {
      const backend = backends.get(name);
      if (!backend || backend === frontend) continue;
      frontend.backends.add(backend);
      backend.frontends.add(frontend);
    }
  }
}

export function append<Key, Item>(groups: Map<Key, Item[]>, key: Key, item: Item): void {
  const group = groups.get(key);
  if (group) group.push(item);
  else groups.set(key, [item]);
}

/** A frontend with thousands of rules is asked about its settings once for each of them, and so gets an index. */
const INDEXED_FROM = 100;
const indexes = new WeakMap<Scope, Map<string, Setting>>();

export function lastSetting(scope: Scope, keyword: string): Setting | undefined {
  if (scope.settings.length < INDEXED_FROM) return scope.settings.findLast((setting) => setting.keyword === keyword);
  if (!indexes.has(scope)) indexes.set(scope, new Map(scope.settings.map((setting) => [setting.keyword, setting])));
  return indexes.get(scope)?.get(keyword);
}

/** The word after a named one, such as the time after `expire`. */
export function wordAfter(words: readonly Word[], name: string): Word | undefined {
  const index = words.findIndex(({ text }) => text === name);
  return index < 0 ? undefined : words[index + 1];
}

/** The samples that one term of a rule's condition tests: none, if it names a predefined or an unknown ACL. */
export function samplesOfTerm({ acl }: Term, rule: Statement, proxy: Proxy): readonly Sample[] {
  if (typeof acl !== 'string') return rule.samples.filter((sample) => sample.acl === acl);
  return proxy.acls.get(acl) ?? [];
}

/** Whether a rule reads such a sample: on its own line, or through an ACL that its condition names. */
export function reads(rule: Statement, proxy: Proxy, isSuch: (sample: Sample) => boolean): boolean {
  return rule.samples.some(isSuch) || rule.terms.some((term) => samplesOfTerm(term, rule, proxy).some(isSuch));
}

/** `frontend 'web'` */
export function nameOf({ section }: Proxy): string {
  return `${section.kind} '${section.name}'`;
}
