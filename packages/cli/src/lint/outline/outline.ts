/** A config as the warnings want to see it: rules taken apart, samples found, and proxies linked to each other. */
import {
  type Condition,
  type Config,
  type Description,
  describeSetting,
  parseAcl,
  parseCondition,
  type Section,
  type Setting,
  type Term,
  type Word,
} from '@haproxyctl/engine/config';
import type { Release } from '@haproxyctl/logfmt';
import type { SourceFile } from '../source-file.ts';
import { readSample, type Sample, samplesInFormat } from './samples.ts';

export interface Statement extends Omit<Description, 'condition'> {
  readonly setting: Setting;
  readonly condition?: Condition;
  /** The keyword, if the line is a rule: one with an action, or a route such as `use_backend`. */
  readonly ruleSet?: string;
  /** The action without its parentheses, and what stands in them: `set-var` and `txn.a`. */
  readonly verb?: string;
  readonly object?: string;
  /** Those written on this line: in its arguments, its formats and the braces of its condition. */
  readonly samples: readonly Sample[];
}

export interface Proxy {
  readonly section: Section;
  readonly mode: string;
  readonly isFrontend: boolean;
  readonly isBackend: boolean;
  /** Inherited ones first. */
  readonly statements: readonly Statement[];
  /** The `acl` lines of each name. */
  readonly acls: ReadonlyMap<string, readonly Statement[]>;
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

const ROUTES = /^(redirect|use_backend|use-server)\b/;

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
  const acls = new Map<string, Statement[]>();
  for (const statement of statements) {
    const { keyword, args } = statement.setting;
    if (keyword === 'acl' && args.length > 0) append(acls, args[0].text, statement);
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

function readStatement(setting: Setting, section: Section, target: Release): Statement {
  const description = describeSetting(setting, section, target);
  if (setting.keyword === 'acl') {
    const acl = setting.args.length > 1 ? parseAcl(setting.args.slice(1)) : undefined;
    return { ...description, setting, condition: undefined, samples: acl ? readSample(acl.expression, acl) : [] };
  }
  const condition = description.condition && parseCondition(description.condition);
  const [, verb, object] = /^([^(]*)(?:\((.*)\))?/.exec(description.action?.text ?? '') ?? [];
  const samples = [
    ...description.expressions.flatMap((word) => readSample(word)),
    ...description.formats.flatMap(samplesInFormat),
    ...(condition?.alternatives.flat() ?? []).flatMap(({ acl }) =>
      typeof acl === 'string' ? [] : readSample(acl.expression, acl),
    ),
  ];
  const ruleSet = description.ruleSet ?? ROUTES.exec(setting.keyword)?.[1];
  return { ...description, setting, ruleSet, condition, verb: verb || undefined, object, samples };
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

export function lastSetting(scope: Pick<Section, 'settings'>, keyword: string): Setting | undefined {
  return scope.settings.findLast((setting) => setting.keyword === keyword);
}

/** The word after a named one, such as the time after `expire`. */
export function wordAfter(words: readonly Word[], name: string): Word | undefined {
  const index = words.findIndex(({ text }) => text === name);
  return index < 0 ? undefined : words[index + 1];
}

/** The samples that one term of a rule's condition tests: none, if it names a predefined or an unknown ACL. */
export function samplesOfTerm({ acl }: Term, rule: Statement, proxy: Proxy): Sample[] {
  if (typeof acl !== 'string') return rule.samples.filter((sample) => sample.acl === acl);
  return proxy.acls.get(acl)?.flatMap(({ samples }) => samples) ?? [];
}

/** A statement's own samples, and those of the ACLs that its condition names. */
export function samplesBehind(rule: Statement, proxy: Proxy): Sample[] {
  const named = rule.condition?.alternatives.flat().filter(({ acl }) => typeof acl === 'string') ?? [];
  return [...rule.samples, ...named.flatMap((term) => samplesOfTerm(term, rule, proxy))];
}

/** `frontend 'web'` */
export function nameOf({ section }: Proxy): string {
  return `${section.kind} '${section.name}'`;
}
