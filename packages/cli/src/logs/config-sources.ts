import { type Config, readConfig, type Section, type Setting, toText } from '@haproxyctl/engine/config';
import { FormatError, LogReader, type LogSource, STANDARD_FORMATS } from '@haproxyctl/logfmt';
import { InputError } from '../support/errors.ts';

/** All that a reader needs to know, as plain data that can be sent to a thread. */
export interface ReaderPlan {
  readonly sources: readonly LogSource[];
  readonly lineLimits?: readonly number[];
}

const DEFAULT_LINE_LIMIT = 1024;

function wordsOf({ args }: Setting): string[] {
  return args.map((word) => toText(word.text));
}

/** The format that a line chooses, if it chooses one. */
function formatOf(setting: Setting, isHttp: boolean): string | undefined {
  const [first] = wordsOf(setting);
  if (setting.negated) return undefined;
  switch (setting.keyword) {
    case 'log-format':
      return first;
    case 'option tcplog':
      return first === 'clf' ? STANDARD_FORMATS.tcpClf : STANDARD_FORMATS.tcp;
    // In TCP mode HAProxy falls back on the TCP format, with a warning.
    case 'option httplog':
      if (!isHttp) return STANDARD_FORMATS.tcp;
      return first === 'clf' ? STANDARD_FORMATS.clf : STANDARD_FORMATS.http;
    case 'option httpslog':
      return isHttp ? STANDARD_FORMATS.https : STANDARD_FORMATS.tcp;
    default:
      return undefined;
  }
}

/** `req.fhdr(User-Agent)` is called `user-agent`; any other sample keeps its expression. */
function nameOfSample(expression: string): string {
  return /^(?:re[qs]\.)?[fs]?hdr\(([^,)]+)/.exec(expression)?.[1].toLowerCase() ?? expression;
}

/** Slots are numbered in the order of the lines that make them, whichever kind those are. */
function capturesOf({ settings }: Section): NonNullable<LogSource['captures']> {
  const slots: Record<string, (string | undefined)[]> = { request: [], response: [] };
  const filled: [side: string, slot: number, name: string][] = [];
  for (const setting of settings) {
    const words = [...setting.keyword.split(' '), ...wordsOf(setting)];
    const [directive, side] = words;
    if (directive === 'capture' && words[2] === 'header') slots[side]?.push(words[3]?.toLowerCase());
    else if (directive === 'declare' && side === 'capture') slots[words[2]]?.push(undefined);
    else if (/^(tcp-request|http-(request|response|after-response))$/.test(directive)) {
      const [action, sample = '', kind, value] = words.slice(directive === 'tcp-request' ? 2 : 1);
      if (action !== 'capture') continue;
      if (kind === 'len') slots.request.push(nameOfSample(sample));
      else filled.push([directive.endsWith('request') ? 'request' : 'response', Number(value), nameOfSample(sample)]);
    }
  }
  for (const [side, slot, name] of filled) if (slot < slots[side].length) slots[side][slot] ??= name;
  const named = (names: (string | undefined)[]): string[] =>
    names.map((name, slot) => (!name ? `slot_${slot}` : names.indexOf(name) < slot ? `${name}_${slot}` : name));
  return { request: named(slots.request), response: named(slots.response) };
}

/** Refuses a format that cannot be read here, where its line is known. */
function checked(format: string, { place }: Setting): string {
  try {
    new LogReader(format);
    return format;
  } catch (error) {
    if (!(error instanceof FormatError)) throw error;
    throw new InputError(`${place.file}:${place.line}: ${error.message}`, { hint: error.help });
  }
}

function sourcesOf(section: Section): LogSource[] {
  const last = (keyword: string): Setting | undefined => section.settings.findLast((line) => line.keyword === keyword);
  const isHttp = last('mode')?.args[0]?.text === 'http';
  const chosen = section.settings.findLast((setting) => formatOf(setting, isHttp) !== undefined);
  const onError = last('error-log-format');
  const formats = [chosen && checked(formatOf(chosen, isHttp) as string, chosen)];
  if (onError?.args.length) formats.push(checked(wordsOf(onError)[0], onError));
  return formats.map((format) => ({ format, frontend: toText(section.name), captures: capturesOf(section) }));
}

/** From 3.1, a `log-profile` may give any step of a stream a format of its own. */
function profileSources({ sections }: Config): LogSource[] {
  const steps = sections.filter(({ kind }) => kind === 'log-profile').flatMap(({ settings }) => settings);
  return steps.flatMap((setting) => {
    const words = wordsOf(setting);
    const format = words.includes('format') ? words[words.indexOf('format') + 1] : undefined;
    return format ? [{ format: checked(format, setting) }] : [];
  });
}

function lineLimitsOf(config: Config): number[] {
  const targets = [config.global, ...config.sections]
    .flatMap(({ settings }) => settings)
    .filter(({ keyword }) => keyword === 'log');
  const limits = targets.map(wordsOf).filter(([address]) => address && address !== 'global');
  return [
    ...new Set(
      limits.map((words) => (words.includes('len') ? Number(words[words.indexOf('len') + 1]) : DEFAULT_LINE_LIMIT)),
    ),
  ];
}

/** The formats in which a config's frontends log, with the names of their captures. */
export function planFromConfig(paths: string[]): ReaderPlan {
  const config = readConfig(paths, { keepUnset: true });
  const frontends = config.sections.filter(({ kind }) => kind === 'frontend' || kind === 'listen');
  if (frontends.length === 0) throw new InputError(`${paths.join(', ')} has no frontend, so it names no log format`);
  return { sources: [...frontends.flatMap(sourcesOf), ...profileSources(config)], lineLimits: lineLimitsOf(config) };
}
