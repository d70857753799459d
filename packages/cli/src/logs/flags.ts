import { LogReader, suggest } from '@haproxyctl/logfmt';
import { Args, Flags } from '@oclif/core';
import { checkQuery, namedColumns } from '../output/query.ts';
import { UsageError } from '../support/errors.ts';
import type { ReaderPlan } from './config-sources.ts';
import { STANDARD_INPUT } from './input.ts';
import { parseMoment } from './moments.ts';
import type { Job } from './scanner.ts';

export const logArgs = {
  file: Args.string({ description: 'Log files, plain or gzip. Without one, or for -: standard input.' }),
};

export const logFlags = {
  config: Flags.string({
    char: 'f',
    summary: 'Take the formats and the names of captures from this HAProxy config. Repeatable.',
    helpValue: 'CFG',
    multiple: true,
    exclusive: ['format'],
  }),
  format: Flags.string({
    summary:
      'The format, its whole config line, or httplog, httpslog, tcplog or clf. By default the standard ones are detected.',
    helpValue: 'STRING',
  }),
  where: Flags.string({
    summary: "Keep the lines that meet a condition, such as 'status>=500' or 'path~^/api'. Repeatable.",
    helpValue: 'CONDITION',
    multiple: true,
  }),
  since: Flags.string({ summary: 'Keep lines from this time on: 2026-02-06T12:00, 12:00 or 15m.', helpValue: 'TIME' }),
  until: Flags.string({ summary: 'Keep lines up to this time.', helpValue: 'TIME' }),
};

export const strictFlag = Flags.boolean({ summary: 'Exit with 1 if any line cannot be read.' });

interface LogFlags {
  config?: string[];
  format?: string;
  where?: string[];
  since?: string;
  until?: string;
  columns?: string;
}

/** Keys that come from prefixes, events and the reader's own findings, whatever the format. */
const COMMON_KEYS = [
  ...[
    'time',
    'hostname',
    'pid',
    'level',
    'tls',
    'marked',
    'truncated',
    'captured_headers',
    'request',
    'event',
    'message',
  ],
  ...['program', 'state', 'result', 'reason', 'proxy', 'bind', 'frontend', 'backend', 'server'],
];

/** A misspelt field would select nothing, and look like an answer. */
function checkFields(names: string[], plan: ReaderPlan): void {
  const own = new LogReader(plan.sources).keys();
  const headers = plan.sources.flatMap(({ captures }) =>
    (['request', 'response'] as const).flatMap(
      (side) => captures?.[side].flatMap((name) => [name, `${side}_headers.${name}`]) ?? [],
    ),
  );
  const known = [...own, ...headers, ...COMMON_KEYS];
  const unknown = names.find((name) => !known.includes(name));
  if (unknown === undefined) return;
  const close = suggest(unknown, known);
  throw new UsageError(`these lines have no field '${unknown}'`, {
    hint: close ? `Did you mean '${close}'?` : `Fields: ${own.join(', ')}`,
  });
}

export async function jobFrom(flags: LogFlags): Promise<Job> {
  const { where = [], columns } = flags;
  checkQuery({ where });
  // Both need the config reader, which detection is spared from loading.
  let plan: ReaderPlan = { sources: [] };
  if (flags.format !== undefined) plan = (await import('./format-source.ts')).planFromFormat(flags.format);
  if (flags.config) plan = (await import('./config-sources.ts')).planFromConfig(flags.config);
  if (where.length > 0 || columns) checkFields(namedColumns({ where, columns }), plan);
  const since = flags.since === undefined ? undefined : parseMoment(flags.since, '--since');
  const until = flags.until === undefined ? undefined : parseMoment(flags.until, '--until');
  if (since !== undefined && until !== undefined && since > until) throw new UsageError('--since is after --until');
  return { ...plan, where, since, until };
}

export function inputsFrom(words: unknown[]): string[] {
  if (words.length > 0) return words.map(String);
  if (process.stdin.isTTY) throw new UsageError('name a log file, or pipe one in');
  return [STANDARD_INPUT];
}
