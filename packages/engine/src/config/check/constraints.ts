/** What a line's syntax cannot say: options that need or exclude each other, and settings that need another. */
import { VALUES } from '../catalog/values.ts';
import type { Description } from '../describe.ts';
import type { Section, Setting } from '../model.ts';
import { quoted } from '../text.ts';
import { sliceWord } from '../words.ts';
import { checkAddress } from './addresses.ts';
import type { Context } from './context.ts';
import { Line } from './line.ts';
import { resolveMember } from './references.ts';
import { clashingData } from './tables.ts';

const DEFAULT_COUNTERS = 3;

function reply(line: Line): void {
  const pages = ['errorfiles', 'default-errorfiles'];
  line.allowsOneOf('string', 'lf-string', 'file', 'lf-file', 'errorfile', ...pages);
  const status = line.valueAfter('status') ?? line.valueAfter('deny_status');
  // `deny_status CODE` alone stands for the built-in page.
  const isBare = line.stated('deny_status').length > 0 && line.description.args.length === 2;
  if (isBare || line.name === 'http-error' || line.stated(...pages).length > 0) needsErrorPage(line, status);

  // An empty file needs no type, and this is the one known to be empty.
  const hasFile = (line.valueAfter('file') ?? '/dev/null') !== '/dev/null';
  const hasText = line.stated('string', 'lf-string', 'lf-file').length > 0;
  if (status !== '204' && status !== '304') {
    if (hasText || hasFile) line.needs('content-type');
  } else if (hasText) line.conflict(`cannot give a body with status ${status}`);
}

function needsErrorPage(line: Line, status = '200'): void {
  const known = VALUES['error-status'].map((code) => code.split('@')).find(([code]) => code === status);
  if (known && (!known[1] || line.context.isAtLeast(known[1]))) return;
  // Any other number has been reported as out of range.
  if (!/^[2-5]\d\d$/.test(status)) return;
  const hint = line.name === 'http-error' ? undefined : `write 'status ${status}', with a body of your own or none`;
  line.refuse('bad-argument', `has no error page for status ${status}`, hint);
}

function redirect(line: Line): void {
  if (line.setting.keyword === 'http-response') line.needs('location');
  else line.needs('location', 'prefix', 'scheme');
}

function table(line: Line): void {
  line.needs('type');
  line.needs('size');
  if (line.valueAfter('size') === '0') line.refuse('bad-argument', 'needs a size above zero');
  if (line.section.kind === 'peers' && line.stated('peers').length > 0)
    line.conflict("cannot name other 'peers' than its own section");
  const clash = clashingData(
    line.description.captures.filter(({ type }) => type === 'data-types').map(({ word }) => word),
  );
  if (clash) line.conflict(`cannot store both '${clash[0]}' and '${clash[1]}'`, `'${clash[0]}' replaces it`);
}

function expectation(line: Line): void {
  const matches = line.setting.keyword.startsWith('http')
    ? ['status', 'rstatus', 'hdr', 'fhdr']
    : ['binary', 'rbinary', 'binary-lf'];
  if (line.stated('custom').length === 0) line.needs(...matches, 'string', 'rstring', 'string-lf');
}

function cookie(line: Line): void {
  line.allowsOneOf('rewrite', 'insert', 'prefix');
  line.allowsOneOf('rewrite', 'indirect');
  if (line.stated('preserve').length > 0) line.needs('insert', 'indirect');
}

/** For the actions whose name ends in a counter's number, as `track-sc1` and `sc-inc-gpc(0,1)` do. */
function counter({ context, subject, name }: Line): void {
  const counters = Number(context.global('tune.stick-counters')?.args[0]?.text ?? DEFAULT_COUNTERS);
  if (!(Number(/(?:track-sc|[(,])(\d+)\)?$/.exec(name)?.[1]) >= counters)) return;
  const hint = "from 2.8 on, 'tune.stick-counters' adds more";
  context.findings.error('bad-argument', subject, `the counters are sc0 to sc${counters - 1}`, hint);
}

function variable(line: Line): void {
  const { text = '' } = line.description.args[0] ?? {};
  if (line.section.kind !== 'global' || !text.includes('.') || text.startsWith('proc.')) return;
  line.refuse('bad-argument', "can set only 'proc.' variables in the global section");
}

function capture(line: Line): void {
  const { context, section, setting } = line;
  if (section.kind === 'backend' && line.stated('len').length > 0) {
    const hint = "declare a slot in the frontend with 'declare capture', and use 'id'";
    context.findings.error('misplaced-keyword', line.subject, 'a backend cannot declare a capture', hint);
  }
  const id = line.valueAfter('id');
  if (id === undefined || !['frontend', 'listen'].includes(section.kind)) return;
  const side = setting.keyword === 'http-request' ? 'request' : 'response';
  if (Number(id) < context.factsOf(section).captureSlots[side]) return;
  const hint = `add 'declare capture ${side} len 64'; slots count from 0`;
  context.findings.error('missing-setting', line.subject, `there is no ${side} capture slot ${id}`, hint);
}

function needsGlobal({ context, subject, name }: Line, keyword: string): void {
  if (context.global(keyword)) return;
  context.findings.error('missing-setting', subject, `${quoted(name)} needs '${keyword}' in the global section`);
}

function members({ context, section, description }: Line, option: string, keyword: 'user' | 'group'): void {
  const list = description.captures.find(({ type }) => type === option)?.word;
  if (!list) return;
  for (const { 0: name, index } of list.text.matchAll(/[^,]+/g)) {
    resolveMember(context, section, keyword, { ...sliceWord(list, index, index + name.length), unset: list.unset });
  }
}

/** By the name of a keyword or an action. */
const CONSTRAINTS: Record<string, (line: Line) => void> = {
  return: reply,
  deny: reply,
  tarpit: reply,
  'http-error'(line) {
    line.needs('status');
    reply(line);
  },
  redirect,
  'wait-for-body': (line) => line.needs('time'),
  'stick-table': table,
  table,
  'http-check expect': expectation,
  'tcp-check expect': expectation,
  cookie,
  'track-sc': counter,
  'sc-add-gpc': counter,
  'sc-inc-gpc': counter,
  'sc-inc-gpc0': counter,
  'sc-inc-gpc1': counter,
  'sc-set-gpt': counter,
  'sc-set-gpt0': counter,
  'set-var': variable,
  'set-var-fmt': variable,
  capture,
  source: ({ context, setting }) => checkAddress(context, setting.args[0], { onePort: true }),
  'send-spoe-group'(line) {
    if (line.section.kind === 'defaults' || line.context.factsOf(line.section).keywords.has('filter')) return;
    line.refuse('missing-setting', "needs a 'filter spoe' line in this proxy");
  },
  'switch-mode'(line) {
    if (line.section.kind === 'backend') line.refuse('misplaced-keyword', 'is not allowed in a backend');
  },
  'set-timeout'(line) {
    const [timeout] = line.stated('server', 'tunnel');
    // What later releases take in a frontend has not been tried.
    if (!timeout || line.section.kind !== 'frontend' || line.context.isAtLeast('3.0')) return;
    line.refuse('misplaced-keyword', `cannot set the ${timeout} timeout in a frontend`, 'move the rule to the backend');
  },
  'use-service'(line) {
    if (line.setting.keyword === 'http-request' || line.description.args[0].text !== 'prometheus-exporter') return;
    line.refuse('misplaced-keyword', "can serve metrics only in an 'http-request' rule");
  },
  'http-check send'(line) {
    const { captures } = line.description;
    const hosts = captures.filter(({ label, word }) => label === 'name' && word.text.toLowerCase() === 'host');
    if (hosts.length > 1) line.conflict("cannot have two 'Host' headers");
  },
  'h1-case-adjust'(line) {
    const [from, to] = line.setting.args.map(({ text }) => text.toLowerCase());
    if (from !== to) line.refuse('bad-argument', 'may change only the case of a name');
  },
  nbthread(line) {
    if (Number(line.setting.args[0].text) <= 64 || line.context.isAtLeast('2.8')) return;
    line.refuse('bad-argument', 'takes at most 64 before HAProxy 2.8');
  },
  user: (line) => members(line, 'groups', 'group'),
  group: (line) => members(line, 'users', 'user'),
  'normalize-uri': (line) => needsGlobal(line, 'expose-experimental-directives'),
  'option external-check'(line) {
    if (line.section.kind === 'defaults') return;
    needsGlobal(line, 'external-check');
    if (line.context.factsOf(line.section).keywords.has('external-check command')) return;
    line.context.findings.error(
      'missing-setting',
      line.subject,
      "'option external-check' needs 'external-check command'",
    );
  },
  'option httpchk'({ context, setting: { args } }) {
    if (args.length < 4 || context.isAtLeast('3.2')) return;
    const hint = "write 'http-check send hdr Host NAME'";
    context.findings.error(
      'unavailable-keyword',
      args[3],
      "'option httpchk' takes a host only from HAProxy 3.2 on",
      hint,
    );
  },
  'retry-on'(line) {
    const { args } = line.setting;
    if (args.length > 1 && args.some(({ text }) => text === 'none'))
      line.conflict("cannot have 'none' beside other events");
  },
  log(line) {
    if (line.section.kind === 'global' && line.stated('global').length > 0) {
      line.conflict("cannot be 'global' in the global section", 'give an address and a facility');
    }
  },
};

export function checkConstraints(context: Context, section: Section, setting: Setting, description: Description): void {
  CONSTRAINTS[description.keyword?.name ?? '']?.(new Line(context, section, setting, description));
}
