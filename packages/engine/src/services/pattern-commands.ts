import { toBytes } from '../config/text.ts';
import type { Feature } from '../load/loader.ts';
import { castValue } from '../sample/casts.ts';
import { type Change, findEntries, type Target } from '../sample/pattern/changes.ts';
import type { Entry } from '../sample/pattern/entry.ts';
import type { Matcher } from '../sample/pattern/list.ts';
import { MATCH_METHODS } from '../sample/pattern/methods.ts';
import { PatternRegistry, type Registered } from '../sample/pattern/registry.ts';
import { type Answer, type Command, Message, Refusal, type Request } from './cli/command.ts';
import { pointerText, pointerValue } from './pointers.ts';

type Kind = 'map' | 'acl';

const NOUNS = { map: 'map', acl: 'ACL' };

/** A command's words after the `@version` that may lead them. */
function splitVersion({ args }: Request): [version: number | undefined, ...rest: string[]] {
  return args[0]?.startsWith('@')
    ? [Number.parseInt(args[0].slice(1), 10) || 0, ...args.slice(1)]
    : [undefined, ...args];
}

const isOfKind = (registered: Registered, kind: Kind): boolean =>
  kind === 'map' ? registered.isMap : registered.isAcl;

function findList({ runtime }: Request, kind: Kind, name = '', noun = NOUNS[kind]): Registered {
  const registered = runtime.unit(PatternRegistry).find(name);
  if (registered && isOfKind(registered, kind)) return registered;
  throw new Refusal(`Unknown ${noun} identifier. Please use #<id> or <file>.`);
}

async function change({ runtime }: Request, registered: Registered, what: Change): Promise<void> {
  const refusal = await runtime.unit(PatternRegistry).change(registered, what);
  if (refusal) throw new Refusal(`${refusal}.`);
}

function describe({ id, file, keyword, uses, list }: Registered): string {
  const [first] = uses;
  const users = uses.map(
    ({ role, place }) => `by ${role === 'acl' ? 'acl' : 'map'} at file '${toBytes(place.file)}' line ${place.line}`,
  );
  const origin = file
    ? `pattern loaded from file '${file}' used ${users.join(', ')}`
    : `acl '${keyword}' file '${toBytes(first.place.file)}' line ${first.place.line}`;
  // 2.6 counts an entry once for each way in which it is indexed.
  const count = list.size * list.matchers.length;
  return `${id} (${file}) ${origin}. curr_ver=${list.currentVersion} next_ver=${list.nextVersion} entry_cnt=${count}\n`;
}

function* entryLines(entries: Iterable<Entry>): Generator<string> {
  for (const { id, key, value } of entries)
    yield `${pointerText(id)} ${key}${value === undefined ? '' : ` ${value}`}\n`;
}

function show(kind: Kind, request: Request): Answer {
  const [version, name] = splitVersion(request);
  if (name !== undefined) return entryLines(findList(request, kind, name).list.entries(version));
  const lists = request.runtime.unit(PatternRegistry).lists.filter((registered) => isOfKind(registered, kind));
  return ['# id (file) description\n', ...lists.map(describe)];
}

function matchLine(kind: Kind, { spec, index }: Matcher, text: string): string {
  const method = MATCH_METHODS[spec.method];
  const sample = castValue(text, method.input);
  const entry = sample === undefined ? undefined : index.find(sample);
  const verdict = `type=${spec.method}, case=${spec.ignoreCase ? 'in' : ''}sensitive, ${kind === 'map' ? 'found' : 'match'}=`;
  if (!entry) return `${verdict}no\n`;
  const found = `${verdict}yes, idx=${method.inTree(entry.key, spec) ? 'tree' : 'list'}`;
  if (kind === 'acl') return `${found}, pattern="${entry.key}"\n`;
  const type = spec.output === 'addr' ? `ipv${entry.value?.includes(':') ? 6 : 4}` : spec.output;
  return `${found}, key="${entry.key}", value=${type ? `"${entry.value}", type="${type}"` : 'none'}\n`;
}

function get(kind: Kind, request: Request): Answer {
  const [name, text] = request.args;
  if (!text) throw new Refusal(`Missing ${NOUNS[kind]} identifier and/or key.`);
  return findList(request, kind, name).list.matchers.map((matcher) => matchLine(kind, matcher, text));
}

function mapPayload(lines: string[]): [string, string][] {
  return lines.map((line) => {
    const [, key, value] = /^([^ \t]*)[ \t]+(.*)$/s.exec(line) ?? [];
    if (key === undefined) throw new Refusal(`Missing value for key '${line}'.`);
    return [key, value];
  });
}

function add(kind: Kind, request: Request): Promise<void> {
  const [version, name, key, value] = splitVersion(request);
  const lines = request.payload?.split('\n').slice(0, -1);
  if (kind === 'acl' && !key) throw new Refusal("'add acl' expects two parameters: ACL identifier and pattern.");
  if (kind === 'map' && !(lines ? name : value)) {
    throw new Refusal(
      "'add map' expects three parameters (map identifier, key and value) or one parameter (map identifier) and a payload",
    );
  }
  const registered = findList(request, kind, name);
  if (version !== undefined && version > registered.list.nextVersion) {
    throw new Refusal("Version number in the future, please use 'prepare map' before.");
  }
  if (kind === 'map')
    return change(request, registered, { action: 'add', version, entries: lines ? mapPayload(lines) : [[key, value]] });
  if (registered.isMap) {
    throw new Refusal(
      "This ACL is shared with a map containing samples. You must use the command 'add map' to add values.",
    );
  }
  return change(request, registered, { action: 'add', version, entries: (lines ?? [key]).map((pattern) => [pattern]) });
}

/** A key, or `#` and an entry's pointer from a dump. */
function targetOf(word: string): Target {
  return /^#0x[\da-f]+$/i.test(word) ? pointerValue(word.slice(1)) : word;
}

function set(request: Request): Promise<void> {
  const [name, key, value] = request.args;
  if (!value) throw new Refusal("'set map' expects three parameters: map identifier, key and value.");
  const registered = findList(request, 'map', name);
  const target = targetOf(key);
  if (findEntries(registered.list, target).length > 0)
    return change(request, registered, { action: 'set', target, value });
  throw new Refusal(typeof target === 'number' ? 'key or pattern not found.' : 'entry not found.');
}

function remove(kind: Kind, request: Request): Promise<void> {
  const [name, key] = request.args;
  if (!key) throw new Refusal(`This command expects two parameters: ${NOUNS[kind]} identifier and key.`);
  const registered = findList(request, kind, name, 'map');
  const target = targetOf(key);
  if (findEntries(registered.list, target).length === 0) throw new Refusal('Key not found.');
  return change(request, registered, { action: 'delete', target });
}

function clear(kind: Kind, request: Request): Promise<void> {
  const [version, name] = splitVersion(request);
  if (!name) throw new Refusal(`Missing ${NOUNS[kind]} identifier.`);
  return change(request, findList(request, kind, name), { action: 'clear', version });
}

async function prepare(kind: Kind, request: Request): Promise<Answer> {
  const registered = findList(request, kind, request.args[0]);
  // Read before the wait, during which another client may prepare one too.
  const version = registered.list.nextVersion + 1;
  await change(request, registered, { action: 'prepare' });
  return new Message(`New version created: ${version}\n`);
}

function commit(kind: Kind, request: Request): Promise<void> {
  const [version, name] = splitVersion(request);
  if (version === undefined) throw new Refusal('Missing version number.');
  if (!name) throw new Refusal(`Missing ${NOUNS[kind]} identifier.`);
  const registered = findList(request, kind, name);
  const { currentVersion, nextVersion } = registered.list;
  if (version <= currentVersion || version > nextVersion) throw new Refusal('Version number out of range.');
  return change(request, registered, { action: 'commit', version });
}

type Row = [verb: string, usage: string, help: string, run: (kind: Kind, request: Request) => Answer | Promise<Answer>];

function commandsFor(kind: Kind): Command[] {
  const [list, noun] = [`<${kind}>`, kind === 'map' ? 'a map' : 'an ACL'];
  const rows: Row[] = [
    ['show', `[@<ver>] [${list}]`, `list the ${NOUNS[kind]}s, or the entries of one`, show],
    ['get', `${list} <value>`, `show which entry of ${noun} a value matches`, get],
    ['add', `[@<ver>] ${list} ${kind === 'map' ? '<key> <val>' : '<pattern>'}`, `add to ${noun}`, add],
    ['del', `${list} [<key>|#<ref>]`, `delete entries of ${noun}`, remove],
    ['clear', `[@<ver>] ${list}`, `empty ${noun}`, clear],
    ['prepare', list, `begin a new version of ${noun}`, prepare],
    ['commit', `@<ver> ${list}`, `switch ${noun} to a prepared version`, commit],
  ];
  if (kind === 'map')
    rows.push(['set', '<map> [<key>|#<ref>] <value>', "change an entry's value", (_, request) => set(request)]);
  return rows.map(([verb, usage, help, run]) => ({
    name: `${verb} ${kind}`,
    usage,
    help,
    level: 'user',
    run: (request) => run(kind, request),
  }));
}

export const patternCommands: Feature = {
  keywords: [],
  commands: [...commandsFor('map'), ...commandsFor('acl')],
  configure: ({ runtime }) => void runtime.unit(PatternRegistry),
};
