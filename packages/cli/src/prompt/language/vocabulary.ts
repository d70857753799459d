import { expectAfter } from '../../runtime/catalog/grammar.ts';
import { COMMANDS } from '../../runtime/catalog/index.ts';
import type { CommandSpec } from '../../runtime/catalog/spec.ts';
import type { Peer } from '../../runtime/verdict.ts';
import type { Candidate } from '../editor/editor.ts';

function patternTools(kind: 'map' | 'acl'): CommandSpec[] {
  const list = kind === 'map' ? 'hosts.map' : 'deny.acl';
  const key = kind === 'map' ? 'a.test' : '192.0.2.7';
  const [name, entry] = [`<${kind}>`, `<${kind}-key>`];
  // biome-ignore format: a table
  return [
    { name: `${kind} get`, args: `${name} ${entry}`, effect: 'read', summary: 'Look a key up literally', example: `${kind} get ${list} ${key}` },
    kind === 'map'
      ? { name: 'map set', args: `${name} ${entry} <value>`, effect: 'write', summary: 'Add or change an entry, in memory and in the file', example: `map set ${list} ${key} api` }
      : { name: 'acl add', args: `${name} <pattern>`, effect: 'write', summary: 'Add a pattern, in memory and in the file', example: `acl add ${list} ${key}` },
    { name: `${kind} del`, args: `${name} ${entry}...`, effect: 'write', summary: 'Delete an entry, in memory and in the file', example: `${kind} del ${list} ${key}` },
    { name: `${kind} diff`, args: `${name} [<path>]`, effect: 'read', summary: 'Compare what is in memory with a file', example: `${kind} diff ${list} new-${list}` },
    { name: `${kind} sync`, args: `${name} <path> [--dry-run|--merge|--yes]...`, effect: 'write', summary: 'Make the entries match a file, in memory and on disk', example: `${kind} sync ${list} new-${list}`,
      consequence: ([target, file]) => `replace the entries of ${kind} ${target} with those of ${file ?? 'its file'}` },
    { name: `${kind} watch`, args: `${name} [<path>]`, effect: 'write', summary: 'Sync each time that a file changes', example: `${kind} watch ${list} new-${list}`,
      consequence: ([target, file]) => `keep replacing the entries of ${kind} ${target} with those of ${file ?? 'its file'}` },
  ];
}

/** haproxyctl's own commands that make sense at the prompt. They take the same words and flags as in a shell. */
// biome-ignore format: a table
export const TOOLS: CommandSpec[] = [
  { name: 'top', effect: 'read', summary: 'Open the live dashboard' },
  { name: 'status', effect: 'read', summary: 'Say in a few lines whether all is well' },
  { name: 'reload', effect: 'write', answeredBy: 'master', summary: 'Reload, and fail if the new config does not start',
    consequence: () => 'reload, and lose changes that were made only in memory' },
  { name: 'server drain', args: '<backend/server> [--wait]', effect: 'write', summary: 'Send no new clients to a server', example: 'server drain */web1 --wait',
    consequence: ([servers]) => (/[*?]/.test(servers ?? '') ? `drain every server that matches ${servers}` : undefined) },
  { name: 'server ready', args: '<backend/server>', effect: 'write', summary: 'Bring a server back into service', example: 'server ready app/web1' },
  { name: 'server maint', args: '<backend/server>', effect: 'write', summary: 'Put a server into maintenance', example: 'server maint app/web1',
    consequence: (servers) => `take ${servers.join(', ')} out of service` },
  { name: 'server weight', args: '<backend/server> <weight>', effect: 'write', summary: "Set a server's weight", example: 'server weight app/web1 50%' },
  { name: 'table export', args: '<table> [<path>]', effect: 'read', summary: "Save a stick table's entries as JSON lines", example: 'table export web web.jsonl' },
  { name: 'table import', args: '<table> <path>', effect: 'write', summary: 'Load saved entries into a stick table', example: 'table import web web.jsonl',
    consequence: ([table, file]) => `overwrite entries of table ${table} with those of ${file}` },
  ...patternTools('map'),
  ...patternTools('acl'),
];

// biome-ignore format: a table
export const BUILT_INS: CommandSpec[] = [
  { name: 'help', args: '[<command>]', effect: 'read', summary: 'Explain the prompt, or one command', example: 'help set table' },
  { name: 'watch', args: '[<interval>] <command>', effect: 'read', summary: 'Repeat a command on a live screen', example: 'watch 500ms show table web | sort -http_req_rate' },
  { name: 'exit', effect: 'read', summary: 'Leave, as Ctrl-D does' },
  { name: 'quit', effect: 'read', summary: 'Leave, as Ctrl-D does' },
];

/** What may follow a `|`. */
// biome-ignore format: a table
export const STAGES: CommandSpec[] = [
  { name: 'where', args: '<condition>', effect: 'read', summary: 'Keep the rows that meet a condition: = != < <= > >= ~ !~', example: 'show stat | where status != UP and scur > 0' },
  { name: 'sort', args: '<column>...', effect: 'read', summary: 'Sort the rows; -column sorts downwards', example: 'show table web | sort -http_req_rate' },
  { name: 'head', args: '[<count>]', effect: 'read', summary: 'Keep the first rows, 10 by default', example: 'show sess | head 3' },
  { name: 'columns', args: '<column>...', effect: 'read', summary: 'Show only these columns', example: 'show stat | columns pxname svname hrsp_5xx' },
  { name: 'grep', args: '<text>', effect: 'read', summary: 'Keep the lines that hold a text, in any case', example: 'show info | grep conn' },
  { name: 'json', effect: 'read', summary: 'Show the result as JSON', example: 'show map hosts.map | json' },
  { name: 'csv', effect: 'read', summary: 'Show the result as CSV', example: 'show table web | csv' },
  { name: 'raw', effect: 'read', summary: "Show HAProxy's own reply", example: 'show sess | raw' },
];

const OWN = [...BUILT_INS, ...TOOLS];
export const VOCABULARY: CommandSpec[] = [
  ...OWN,
  ...COMMANDS.filter(({ name }) => !OWN.some((own) => own.name === name)),
];

/** The commands that a peer can be expected to know. */
export function vocabularyOf(peer: Peer): CommandSpec[] {
  const release = Number.parseFloat(peer.version);
  return VOCABULARY.filter(
    ({ since = 0, answeredBy }) => !(release < Number(since)) && (peer.isMaster || answeredBy !== 'master'),
  );
}

/** Where a command stands after some words. */
export interface Outlook {
  /** The command that the words name, and what follows its name. */
  spec?: CommandSpec;
  args: string[];
  /** The fixed words and the kinds of name that may come next. */
  keywords: Candidate[];
  slots: string[];
  /** The word that filled each slot so far. */
  filled: Record<string, string>;
}

export function outlookAfter(words: string[], vocabulary: CommandSpec[]): Outlook {
  const named = vocabulary.map((spec) => ({ spec, name: spec.name.split(' ') }));
  const keywords = new Map<string, string[]>();
  const summaries = new Map<string, string>();
  for (const { spec, name } of named) {
    const [next, after] = name.slice(words.length);
    if (!next || words.some((word, index) => word !== name[index])) continue;
    keywords.set(next, [...(keywords.get(next) ?? []), after]);
    if (!after) summaries.set(next, spec.summary);
  }
  const found = named
    .filter(({ name }) => name.every((word, index) => word === words[index]))
    .sort((a, b) => b.name.length - a.name.length)[0];
  const args = found ? words.slice(found.name.length) : [];
  const { next, filled } = expectAfter(found?.spec.args ?? '', args);
  const noteOf = (text: string, after: string[]): string =>
    summaries.get(text) ?? [...new Set(after)].sort().join(', ');
  return {
    spec: found?.spec,
    args,
    filled,
    keywords: [
      ...[...keywords]
        .map(([text, after]) => ({ text, note: noteOf(text, after) }))
        .sort((a, b) => a.text.localeCompare(b.text)),
      ...next.flatMap((term) => ('literal' in term ? [{ text: term.literal }] : [])),
    ],
    slots: next.flatMap((term) => ('slot' in term ? [term.slot] : [])),
  };
}
