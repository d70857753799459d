import type { Place } from '@haproxyctl/logfmt';
import { ACTION_SETS, BIND, type Found, findKeyword, keywordsOf, SERVER } from './catalog/index.ts';
import type { Keyword } from './catalog/keyword.ts';
import { type Capture, type Mismatch, matchSyntax } from './catalog/syntax.ts';
import type { Section, Setting, Word } from './model.ts';
import { sliceWord } from './words.ts';

/** The parts of a line, as the catalog tells them apart. */
export interface Description {
  /** The row that gave the arguments their meaning: the action's, in a rule. Absent where the catalog has none. */
  readonly keyword?: Keyword;
  /** The keyword, if an action follows it: `http-request`, `tcp-request content`… */
  readonly ruleSet?: string;
  /** As written, such as `set-var(txn.a)` or `track-sc0`. `keyword.name` is then `set-var` or `track-sc`. */
  readonly action?: Word;
  /** After the action and before the condition, led by what stood in the action's parentheses. */
  readonly args: readonly Word[];
  /** Each argument with its type in the catalog: `backend`, `table`, `file`, `time`, `variable`, `regex`… */
  readonly captures: readonly Capture[];
  /** From `if` or `unless` on, for `parseCondition`. */
  readonly condition?: readonly Word[];
  readonly expressions: readonly Word[];
  readonly formats: readonly Word[];
  /** Where its samples are fetched, as logfmt names places. A `listen` section has two. Empty if that is not known. */
  readonly places: readonly Place[];
  readonly mismatch?: Mismatch;
}

/** For each keyword that evaluates samples: the place on the frontend's side and on the backend's. */
const PLACES = new Map<string, readonly [Place | undefined, Place | undefined]>([
  ['tcp-request connection', ['frontend-tcp-connection', undefined]],
  ['tcp-request session', ['frontend-tcp-session', undefined]],
  ['tcp-request content', ['frontend-tcp-request', 'backend-tcp-request']],
  ['tcp-response content', [undefined, 'backend-tcp-response']],
  ...placed('http-request, redirect, monitor fail', 'frontend-http-request', 'backend-http-request'),
  ...placed('stats admin, stats http-request, unique-id-format', 'frontend-http-request', 'backend-http-request'),
  ...placed('force-persist, ignore-persist', 'frontend-http-request', 'backend-http-request'),
  ...placed('http-response, http-after-response', 'frontend-http-response', 'backend-http-response'),
  ['use_backend', ['frontend-use-backend', undefined]],
  ...placed('use-server, balance, stick on, stick match, stick store-request', undefined, 'backend-use-server'),
  ['stick store-response', [undefined, 'backend-stick-store']],
  ...placed('log-format, log-format-sd, error-log-format', 'log', undefined),
]);

function placed(names: string, front?: Place, back?: Place): [string, [Place | undefined, Place | undefined]][] {
  return names.split(', ').map((name) => [name, [front, back]]);
}

/** The last answer for each line: a linter asks twice, and an inherited line is asked about for every heir. */
const described = new WeakMap<Setting, { kind: string; release: string | undefined; description: Description }>();

export function describeSetting(setting: Setting, { kind }: Pick<Section, 'kind'>, release?: string): Description {
  const known = described.get(setting);
  if (known?.kind === kind && known.release === release) return known.description;
  const description = describeLine(setting, kind, release);
  described.set(setting, { kind, release, description });
  return description;
}

function describeLine(setting: Setting, kind: string, release: string | undefined): Description {
  const actions = ACTION_SETS.get(setting.keyword);
  const places = placesOf(setting.keyword, kind);
  if (!actions) return describe(keywordsOf(kind).get(setting.keyword, release), setting.args, places);
  const [action, ...args] = setting.args;
  const found = action && findAction(setting, release);
  return describe(found?.keyword, found?.args ?? args, places, setting.keyword, action);
}

/** The same for an option of a `bind` or `server` line. */
export function describeOption(setting: Setting, line: 'bind' | 'server', release?: string): Description {
  return describe((line === 'bind' ? BIND : SERVER).get(setting.keyword, release), setting.args, []);
}

function findAction({ keyword, args }: Setting, release: string | undefined): Found | undefined {
  const actions = ACTION_SETS.get(keyword);
  const [action, ...rest] = args;
  const name = /^track-sc\d+$/.test(action.text) ? sliceWord(action, 0, 'track-sc'.length) : action;
  return actions && findKeyword(actions, [name, ...rest], release);
}

function describe(
  keyword: Keyword | undefined,
  words: readonly Word[],
  places: readonly Place[],
  ruleSet?: string,
  action?: Word,
): Description {
  const { captures, condition, mismatch } = matchSyntax(keyword?.syntax ?? '{<argument>} [<condition>]', words);
  return {
    keyword,
    ruleSet,
    action,
    args: condition ? words.slice(0, -condition.length) : words,
    captures,
    condition,
    expressions: captures.filter(isExpression).map(({ word }) => word),
    formats: captures.filter(isFormat).map(({ word }) => word),
    places,
    mismatch,
  };
}

function isExpression({ type, word }: Capture): boolean {
  return type.endsWith('expression') && !(/^(0x[\da-f]+|\d+[a-z]{0,2})$/i.test(word.text) && type !== 'expression');
}

function isFormat({ type, word }: Capture): boolean {
  return type === 'format' || (type.endsWith('-format') && word.text.includes('%'));
}

function placesOf(keyword: string, kind: string): Place[] {
  if (kind === 'global') return keyword.startsWith('set-var') ? ['config'] : [];
  if (/^(http|tcp)-check /.test(keyword)) return ['check'];
  const sides = PLACES.get(keyword);
  if (!sides) return [];
  const [front, back] = sides;
  return [kind !== 'backend' && front, kind !== 'frontend' && back].filter((place) => typeof place === 'string');
}
