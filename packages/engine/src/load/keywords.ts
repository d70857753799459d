import { SECTIONS } from '../config/catalog/index.ts';
import type { Scope } from '../config/model.ts';
import { Arguments } from './arguments.ts';
import type { Site } from './loader.ts';

type Reader<T> = (args: Arguments, site: Site) => T;

/** One value that a feature takes from the config, and the keywords that set it. */
export interface Field<T> {
  readonly keywords: readonly string[];
  readonly initial: T;
  read(args: Arguments, site: Site, previous: T): T;
}

/** Keywords that override each other, such as `check` and `no-check`. A `no` in front undoes its own keyword. */
export function choice<T, F = undefined>(readers: Record<string, Reader<T>>, fallback?: F): Field<T | NoInfer<F>> {
  return {
    keywords: Object.keys(readers),
    initial: fallback as F,
    read(args, site, previous) {
      const reader = readers[args.setting.keyword];
      if (!args.setting.negated) return reader(args, site);
      const undoesPrevious = Object.keys(readers).length === 1 || previous === reader(args, site);
      return undoesPrevious ? (fallback as F) : previous;
    },
  };
}

/** The last line with this keyword wins. */
export function last<T, F = undefined>(keyword: string, read: Reader<T>, fallback?: F): Field<T | NoInfer<F>> {
  return choice<T, F>({ [keyword]: read }, fallback);
}

/** On when stated; off after a `no`, or after its `opposite` (`no-backup`). */
export function flag(keyword: string, opposite?: string): Field<boolean> {
  return {
    keywords: opposite ? [keyword, opposite] : [keyword],
    initial: false,
    read: ({ setting }) => setting.keyword === keyword && !setting.negated,
  };
}

/** Every line with this keyword counts, in order. A `no` in front drops those before it. */
export function each<T>(keyword: string | readonly string[], read: Reader<T>): Field<T[]> {
  return {
    keywords: typeof keyword === 'string' ? [keyword] : keyword,
    initial: [],
    read(args, site, previous) {
      if (args.setting.negated) return [];
      const value = read(args, site);
      // The empty initial list is shared by every reading of the table.
      if (previous.length === 0) return [value];
      previous.push(value);
      return previous;
    },
  };
}

type Values<Fields> = { [Name in keyof Fields]: Fields[Name] extends Field<infer T> ? T : never };

/** Where a table's keywords are written: `global`, `proxy`, `bind`, `server`, or another section's kind. */
export type KeywordScope = string;

export interface KeywordTable<T = unknown> {
  readonly scope: KeywordScope;
  readonly keywords: readonly string[];
  /** The engine accepts these keywords with a notice, and does nothing about them. */
  readonly meaningless?: boolean;
  read(scope: Scope, site: Site): T;
}

/**
 * A feature's keywords. Reading a scope through the table marks its settings as honoured; what no table has read by
 * the end of loading stops the start. `httpOnly` keywords draw a warning in a TCP proxy, as they do from HAProxy.
 */
export function keywordTable<Fields extends Record<string, Field<unknown>>>(
  scope: KeywordScope,
  fields: Fields,
  { httpOnly = false } = {},
): KeywordTable<Values<Fields>> {
  const entries = Object.entries(fields);
  const byKeyword = new Map(entries.flatMap(([name, { keywords }]) => keywords.map((keyword) => [keyword, name])));
  return {
    scope,
    keywords: [...byKeyword.keys()],
    read({ settings }, site) {
      const values = Object.fromEntries(entries.map(([name, field]) => [name, field.initial]));
      for (const setting of settings) {
        const name = byKeyword.get(setting.keyword);
        if (name === undefined) continue;
        site.loader.honour(setting);
        if (httpOnly && site.proxy.mode !== 'http') {
          const message = `'${setting.keyword}' has no effect in '${site.proxy.name}', which is not in HTTP mode`;
          if (!setting.inheritedFrom && !setting.negated) site.loader.warn(setting.place, message, "add 'mode http'");
          continue;
        }
        site.loader.attempt(() => {
          const args = new Arguments(setting);
          values[name] = fields[name].read(args, site, values[name]);
          if (!setting.negated) finishLine(args, scope, site);
        });
      }
      return values as Values<Fields>;
    },
  };
}

/** Words that are left over stop the start, unless HAProxy too starts with them and skips them. */
function finishLine(args: Arguments, scope: KeywordScope, { loader }: Site): void {
  const { keyword } = args.setting;
  const syntax = (args.more && SECTIONS.get(scope)?.get(keyword)?.syntax) || '';
  if (!syntax.endsWith('...') || syntax.startsWith('<action>')) args.finish();
  else loader.warn(args.word('').place, `'${keyword}' takes no further word, so the rest of the line is skipped`);
}

/** Tuning knobs of HAProxy's own machinery, which the engine does not have. Each gets one notice. */
export function meaningless(scope: KeywordScope, keywords: readonly string[]): KeywordTable {
  const notices = each(keywords, (args, { loader }) => {
    args.rest();
    loader.notice(args.setting.place, `'${args.setting.keyword}' has no meaning for the engine`);
  });
  return { ...keywordTable(scope, { notices }), meaningless: true };
}
