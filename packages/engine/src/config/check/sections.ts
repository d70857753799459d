/** What a section must have as a whole, and lines of it that exclude each other. */
import type { Section, Setting } from '../model.ts';
import { quoted } from '../text.ts';
import type { Context } from './context.ts';
import { lastOf } from './facts.ts';
import { checkFilters } from './filters.ts';
import { checkHealthSteps } from './health-steps.ts';

const NEEDED: Record<string, string | undefined> = {
  cache: 'total-max-size',
  'fcgi-app': 'docroot',
  program: 'command',
};
const MEGABYTE = 2 ** 20;

function refuseBoth({ findings }: Context, one: Setting | undefined, other: Setting | undefined): void {
  if (!one || !other || one.negated) return;
  findings.error('conflict', one, `'${one.keyword}' cannot be used together with '${other.keyword}'`);
}

function proxy(context: Context, section: Section): void {
  checkHealthSteps(context, section);
  const { disabled, keywords } = context.factsOf(section);
  if (disabled) return;
  checkFilters(context, section);
  refuseBoth(context, keywords.get('option transparent') ?? keywords.get('transparent'), keywords.get('balance'));
  refuseBoth(context, keywords.get('stats http-request'), keywords.get('stats auth') ?? keywords.get('stats realm'));
}

function cache({ findings }: Context, section: Section): void {
  const [total, largest] = ['total-max-size', 'max-object-size'].map((keyword) => lastOf(section, keyword)?.args[0]);
  const limit = (Number(total?.text) * MEGABYTE) / 2;
  if (!largest || !(Number(largest.text) > limit && limit > 0)) return;
  findings.error('conflict', largest, `an object may take half of 'total-max-size', which is ${limit} bytes`);
}

function peers({ findings }: Context, section: Section): void {
  const [first, second] = section.binds;
  if (second) findings.error('conflict', second, "a 'peers' section takes only one 'bind' line");
  const peer = first && lastOf(section, 'peer');
  if (peer)
    findings.error('conflict', peer, "'peer' cannot be used together with 'bind'", "write 'server' lines instead");
}

function global({ findings }: Context, { settings }: Section): void {
  const seen = new Set<string>();
  for (const setting of settings) {
    const { keyword, args } = setting;
    const what = keyword === 'h1-case-adjust' ? `${keyword} ${args[0]?.text.toLowerCase()}` : keyword;
    if (seen.has(what)) findings.error('duplicate-name', setting, `${quoted(what)} stands twice`);
    if (['h1-case-adjust', 'ca-base', 'crt-base'].includes(keyword)) seen.add(what);
  }
}

const CHECKS: Record<string, ((context: Context, section: Section) => void) | undefined> = {
  defaults: checkHealthSteps,
  frontend: proxy,
  backend: proxy,
  listen: proxy,
  cache,
  peers,
  global,
};

export function checkWholeSection(context: Context, section: Section): void {
  const { kind, name } = section;
  const needed = NEEDED[kind];
  if (needed && !context.factsOf(section).keywords.has(needed)) {
    context.findings.error('missing-setting', section, `${kind} ${quoted(name)} needs '${needed}'`);
  }
  CHECKS[kind]?.(context, section);
}
