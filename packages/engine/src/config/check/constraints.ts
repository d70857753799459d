/** What a line's syntax cannot say: options that need or exclude each other, and settings that need another. */
import type { Description } from '../describe.ts';
import type { Subject } from '../diagnostics.ts';
import type { Section, Setting } from '../model.ts';
import { quoted } from '../text.ts';
import { sliceWord } from '../words.ts';
import { checkAddress } from './addresses.ts';
import type { Context } from './context.ts';

const DEFAULT_COUNTERS = 3;

/** A line that matched its syntax. */
class Line {
  readonly subject: Subject;
  readonly name: string;

  constructor(
    readonly context: Context,
    readonly section: Section,
    readonly setting: Setting,
    readonly description: Description,
  ) {
    this.subject = description.action ?? setting;
    this.name = description.action?.text ?? setting.keyword;
  }

  /** Which of these options the line has. */
  stated(...options: string[]): string[] {
    const { captures } = this.description;
    return options.filter((option) => captures.some(({ type, label }) => type === 'literal' && label === option));
  }

  valueAfter(option: string): string | undefined {
    const { captures } = this.description;
    const index = captures.findLastIndex(({ type, label }) => type === 'literal' && label === option);
    return index < 0 ? undefined : captures[index + 1]?.word.text;
  }

  needs(...options: string[]): void {
    if (this.stated(...options).length > 0) return;
    const choices = options.map((option) => `'${option}'`).join(' or ');
    this.context.findings.error('bad-argument', this.subject, `${quoted(this.name)} needs ${choices}`);
  }

  allowsOneOf(...options: string[]): void {
    const [first, second] = this.stated(...options);
    if (second) this.conflict(`cannot have both '${first}' and '${second}'`);
  }

  conflict(message: string, hint?: string): void {
    this.context.findings.error('conflict', this.subject, `${quoted(this.name)} ${message}`, hint);
  }
}

function reply(line: Line): void {
  const bodies = ['string', 'lf-string', 'file', 'lf-file'];
  line.allowsOneOf(...bodies, 'errorfile', 'errorfiles', 'default-errorfiles');
  if (line.stated('string', 'lf-string').length === 0) return;
  const status = line.valueAfter('status') ?? line.valueAfter('deny_status');
  if (status === '204' || status === '304') line.conflict(`cannot give a body with status ${status}`);
  else line.needs('content-type');
}

function table(line: Line): void {
  line.needs('type');
  line.needs('size');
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

function track({ context, description: { action } }: Line): void {
  const counters = Number(context.global('tune.stick-counters')?.args[0]?.text ?? DEFAULT_COUNTERS);
  if (!action || Number(action.text.slice('track-sc'.length)) < counters || Number.isNaN(counters)) return;
  const hint = "from 2.8 on, 'tune.stick-counters' adds more";
  context.findings.error('bad-argument', action, `the counters are sc0 to sc${counters - 1}`, hint);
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
  if (!list || list.unset) return;
  const known = context.factsOf(section).members[keyword];
  for (const { 0: name, index } of list.text.matchAll(/[^,]+/g)) {
    if (known.has(name)) continue;
    const message = `userlist ${quoted(section.name)} has no ${keyword} named ${quoted(name)}`;
    context.findings.error(
      'unknown-userlist',
      sliceWord(list, index, index + name.length),
      message,
      context.didYouMean(name, known),
    );
  }
}

function needsPort({ context, setting }: Line): void {
  checkAddress(context, setting.args[1], { needsPort: true, datagrams: true });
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
  redirect: (line) => line.needs('location', 'prefix', 'scheme'),
  'wait-for-body': (line) => line.needs('time'),
  'stick-table': table,
  table,
  'http-check expect': expectation,
  'tcp-check expect': expectation,
  cookie,
  'track-sc': track,
  capture,
  nameserver: needsPort,
  mailer: needsPort,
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
