import { quoted, type Word } from '@haproxyctl/engine/config';
import type { Call } from '@haproxyctl/logfmt';
import { type Outline, type Proxy, wordAfter } from '../outline/outline.ts';
import { callsOf, spanIn } from '../outline/samples.ts';
import { type Remark, spanOf, type WarningRule } from '../rule.ts';

const READER = /^(sc\d?|src|table)_(?:(?:get|inc|clr|updt)_)?(\w+)$/;
const WRITER = /^sc-(?:inc|set|add)-(gp[ct]\d?)$/;
const COUNTER = /^((conn|sess|http_\w+|glitch)_(cnt|rate|cur)|k?bytes_(in|out)(_rate)?|gp[ct]\d?(_rate)?)$/;

/** A use of one counter, in a table that is named or else is found through a tracking slot. */
interface Use {
  readonly counter: string;
  readonly table?: string;
  readonly slot?: string;
  readonly at: Pick<Remark, 'place' | 'length'>;
}

function useByCall({ name, args, span }: Call, word: Word, proxy: Proxy): Use | undefined {
  const [, source, read] = READER.exec(name) ?? [];
  if (!COUNTER.test(read)) return undefined;
  // The arguments are an index for the arrays, a slot for `sc_`, and then the table.
  const values = args.slice(/^gp[ct](_rate)?$/.test(read) ? 1 : 0).map(({ value }) => value);
  const slot = source === 'sc' ? values.shift() : /\d/.exec(source)?.[0];
  const table = values[0] || (slot ? undefined : proxy.section.name);
  return { counter: read.replace(/^kbytes_(in|out)$/, 'bytes_$1_cnt'), table, slot, at: spanIn(word, span) };
}

function* usesIn(proxy: Proxy): Iterable<Use | undefined> {
  for (const { samples, action, verb = '', object = '' } of proxy.statements) {
    for (const sample of samples) yield* callsOf(sample).map((call) => useByCall(call, sample.word, proxy));
    const counter = WRITER.exec(verb)?.[1];
    if (action && counter) yield { counter, slot: object.split(',').at(-1), at: spanOf(action) };
  }
}

/** What each table stores, under the name by which rules refer to it. */
function storesOf({ config }: Outline): Map<string, Set<string>> {
  const tables = new Map<string, Set<string>>();
  for (const { name, kind, settings } of config.sections) {
    for (const { keyword, args } of settings) {
      if (keyword !== (kind === 'peers' ? 'table' : 'stick-table')) continue;
      const lists = args.filter((_, index) => args[index - 1]?.text === 'store');
      const counters = lists.flatMap(({ text }) => text.replace(/\([^)]*\)/g, '').split(','));
      tables.set(kind === 'peers' ? `${name}/${args[0]?.text}` : name, new Set(counters));
    }
  }
  return tables;
}

/** The tables that a proxy tracks, by slot. */
function trackedBy({ statements, section }: Proxy): [slot: string, table: string][] {
  return statements.flatMap(({ verb = '', args }) =>
    verb.startsWith('track-sc')
      ? [[verb.slice('track-sc'.length), wordAfter(args, 'table')?.text ?? section.name]]
      : [],
  );
}

/** `gpc0`, `gpc1` and `gpt0` fall back on the first items of the arrays `gpc` and `gpt`. */
const holds = (stored: ReadonlySet<string>, counter: string): boolean =>
  stored.has(counter) || stored.has(counter.replace(/\d/, ''));

export const counterNotStored: WarningRule = {
  name: 'counter-not-stored',
  summary: 'A rule uses a counter that its table does not store, or a slot that nothing tracks',
  explanation: `A stick table keeps only what follows \`store\`, and \`sc0_…\` reads only what a \`track-sc0\` rule has
picked. Anything else is empty, so a limit on it never applies.`,
  wrong: `frontend web
  bind :80
  stick-table type ip size 100k expire 1m store conn_cur
  http-request track-sc0 src
  http-request deny if { sc0_http_req_rate gt 100 }`,
  right: `frontend web
  bind :80
  stick-table type ip size 100k expire 1m store http_req_rate(10s)
  http-request track-sc0 src
  http-request deny if { sc0_http_req_rate gt 100 }`,

  *check(outline) {
    const stores = storesOf(outline);
    const tracking = new Map(outline.proxies.map((proxy) => [proxy, trackedBy(proxy)]));
    for (const proxy of outline.proxies) {
      let tracked: [string, string][] | undefined;
      for (const use of usesIn(proxy)) {
        if (!use) continue;
        const { counter, slot, table, at } = use;
        tracked ??= [proxy, ...proxy.frontends, ...proxy.backends].flatMap((one) => tracking.get(one) ?? []);
        const inSlot = tracked.filter(([number]) => number === slot).map(([, name]) => name);
        // The frontends of a backend may be in another file.
        if (slot && inSlot.length === 0 && (proxy.isFrontend || proxy.frontends.size > 0)) {
          const message = `no rule tracks anything in slot ${slot}, so this counter is always empty`;
          yield { ...at, message, hint: `add a rule such as 'http-request track-sc${slot} src'` };
          continue;
        }
        const tables = table ? [table] : inSlot;
        if (tables.length === 0 || tables.some((name) => holds(stores.get(name) ?? new Set([counter]), counter)))
          continue;
        yield {
          ...at,
          message: `table ${quoted(tables[0])} does not store '${counter}', so it is always empty`,
          hint: `add '${counter}${counter.endsWith('_rate') ? '(10s)' : ''}' to the table's 'store' list`,
        };
      }
    }
  },
};
