import type { Capture } from '../catalog/syntax.ts';
import type { Description } from '../describe.ts';
import { describePlace, type Subject } from '../diagnostics.ts';
import type { Section, ServerLine, Setting, Word } from '../model.ts';
import type { Rule } from '../rule-names.ts';
import { quoted } from '../text.ts';
import { sliceWord } from '../words.ts';
import type { Context } from './context.ts';
import { checkKey } from './tables.ts';

const SECTION_TYPES = [
  'cache',
  'fcgi-app',
  'healthcheck',
  'http-errors',
  'log-profile',
  'mailers',
  'peers',
  'resolvers',
];
const RULES: Record<string, Rule> = {
  backend: 'unknown-backend',
  table: 'unknown-table',
  userlist: 'unknown-userlist',
};

/** Finds the section, or the owner of the table, that a word names, and reports it if there is none. */
export function resolve(context: Context, space: string, word: Word): Section | undefined {
  const names = context.named(space);
  const section = names.get(word.text);
  if (section || word.unset || context.hasVariableNames(space)) return section;
  const what =
    space === 'table' ? 'stick table' : space in RULES || space === 'frontend' ? space : `'${space}' section`;
  const isFrontend = space === 'backend' && context.named('frontend').has(word.text);
  const hint = isFrontend ? 'that is a frontend' : context.didYouMean(word.text, names.keys());
  context.findings.error(
    RULES[space] ?? 'unknown-section',
    word,
    `there is no ${what} named ${quoted(word.text)}`,
    hint,
  );
  return undefined;
}

export function ownerOfServer(context: Context, proxy: Section, word: Word): Section | undefined {
  const slash = word.text.lastIndexOf('/');
  return slash < 0 ? proxy : resolve(context, 'backend', { ...word, text: word.text.slice(0, slash) });
}

/** `server` in the proxy itself, or `backend/server`. */
export function resolveServer(context: Context, proxy: Section, word: Word): ServerLine | undefined {
  if (word.unset) return undefined;
  const backend = ownerOfServer(context, proxy, word);
  if (!backend) return undefined;
  const name = word.text.slice(word.text.lastIndexOf('/') + 1);
  const { servers, hasVariableServers } = context.factsOf(backend);
  const server = servers.get(name);
  if (server || hasVariableServers) return server;
  const message = `${quoted(backend.name)} has no server named ${quoted(name)}`;
  context.findings.error('unknown-server', word, message, context.didYouMean(name, servers.keys()));
  return undefined;
}

export function resolveMember(context: Context, userlist: Section, kind: 'user' | 'group', name: Word): void {
  const known = context.factsOf(userlist).members[kind];
  if (name.unset || known.has(name.text)) return;
  const message = `userlist ${quoted(userlist.name)} has no ${kind} named ${quoted(name.text)}`;
  context.findings.error('unknown-userlist', name, message, context.didYouMean(name.text, known));
}

export function requireOwnTable(context: Context, proxy: Section, subject: Subject, user: string): void {
  if (context.named('table').has(proxy.name) || context.hasVariableNames('table')) return;
  const message = `${quoted(user)} needs a stick table, and ${quoted(proxy.name)} has none`;
  context.findings.error('unknown-table', subject, message, "add a 'stick-table' line, or name another proxy's table");
}

/** Checks the names that a line uses. HAProxy resolves them for each proxy that runs, once every file is read. */
export function checkReferences(context: Context, section: Section, setting: Setting, description: Description): void {
  const { keyword, action, captures, expressions } = description;
  if (isDropped(context, section, setting)) return;
  for (const capture of captures) checkReference(context, section, capture);
  if (keyword?.name !== 'track-sc' && !keyword?.name.startsWith('stick ')) return;
  const table = captures.find(({ type }) => type === 'table')?.word;
  if (!table) requireOwnTable(context, section, action ?? setting, action?.text ?? setting.keyword);
  checkKey(context, expressions[0], table?.text ?? section.name);
}

/** A ring that is missing stops the start, even in a disabled proxy, although `haproxy -c` passes it. */
export function checkRings(context: Context, section: Section): void {
  if (section.kind === 'defaults') return;
  const logs = section.settings.filter(({ keyword }) => keyword === 'log');
  const builtIn = context.isAtLeast('3.1') ? ['buf0', 'dpapi'] : ['buf0'];
  for (const { args } of logs.slice(logs.findLastIndex(({ negated }) => negated) + 1)) {
    if (!args[0]?.text.startsWith('ring@')) continue;
    const name = sliceWord(args[0], 'ring@'.length, args[0].text.length);
    if (!args[0].unset && !builtIn.includes(name.text)) resolve(context, 'ring', name);
  }
}

/** HAProxy has forgotten these lines by the time that it looks names up. */
function isDropped(context: Context, section: Section, setting: Setting): boolean {
  const { keyword } = setting;
  if (keyword !== 'default_backend' && keyword !== 'email-alert mailers') return false;
  const { keywords } = context.factsOf(section);
  const last = keywords.get(keyword) ?? section.ignored.findLast((other) => other.keyword === keyword);
  if (last !== setting) return true;
  return keyword === 'email-alert mailers' && !(keywords.has('email-alert from') && keywords.has('email-alert to'));
}

function checkReference(context: Context, section: Section, { type, word }: Capture): void {
  const isName = !word.text.includes('%');
  if (type === 'table' || SECTION_TYPES.includes(type)) resolve(context, type, word);
  else if (type === 'backend' || (type === 'backend-format' && isName)) checkSwitch(context, section, word);
  else if (type === 'server-format' && isName) resolveServer(context, section, word);
  else if (type === 'variable-and-resolvers' && word.text.includes(',')) {
    resolve(context, 'resolvers', { ...word, text: word.text.split(',')[1] });
  }
}

function checkSwitch(context: Context, frontend: Section, name: Word): void {
  const backend = resolve(context, 'backend', name);
  if (!backend) return;
  if (backend === frontend) {
    context.findings.error('unknown-backend', name, `${quoted(name.text)} cannot send its traffic to itself`);
    return;
  }
  const [from, to] = [frontend, backend].map((proxy) => context.factsOf(proxy).mode);
  // A TCP frontend may hand over to an HTTP backend, but not the other way round.
  if (!from || !to || from === to || (from === 'tcp' && to === 'http') || to === 'haterm') return;
  const where = describePlace(backend.place, name.place);
  const message = `${quoted(frontend.name)} is in ${from} mode, but its backend ${quoted(backend.name)} (${where}) is in ${to} mode`;
  context.findings.error('mode-mismatch', name, message, `add 'mode ${from}' to the backend`);
}
