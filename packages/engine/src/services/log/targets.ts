import { hostname } from 'node:os';
import type { Arguments } from '../../load/arguments.ts';
import { each, keywordTable, last } from '../../load/keywords.ts';
import type { Feature, Site } from '../../load/loader.ts';
import { LogSettings } from '../../sample/log-values.ts';
import { Gauge } from '../../state/gauge.ts';
import { LOG_LEVELS, Logger, type LogTarget } from '../../state/logger.ts';
import { compileHeader, ENVELOPES, type Envelope } from './envelope.ts';
import { type Sink, Sinks } from './sinks.ts';

const FACILITIES = `kern user mail daemon auth syslog lpr news uucp cron auth2 ftp ntp audit alert cron2
  local0 local1 local2 local3 local4 local5 local6 local7`.split(/\s+/);

/** One `log` line. */
interface LogLine {
  readonly sink: Sink;
  readonly envelope: Envelope;
  /** With the line break. */
  readonly length: number;
  readonly sampled: (() => boolean) | undefined;
  readonly facility: number;
  /** Messages less grave than this are dropped, and those graver than `gravest` are lowered to it. */
  readonly mildest: number;
  readonly gravest: number;
}

/** `sample 1,3-4:10` takes the first, third and fourth of every ten messages. */
function readSampling(args: Arguments, { runtime }: Site): () => boolean {
  const text = args.text('ranges and a size, such as 1-3:10');
  if (!/^\d+(-\d+)?(,\d+(-\d+)?)*:\d+$/.test(text)) args.fail(`'${text}' is not ranges and a size, such as 1-3:10`);
  const [list, size] = text.split(':');
  const ranges = list.split(',').map((range) => range.split('-').map(Number));
  const seen = new Gauge(runtime);
  return () => {
    const position = (((seen.add(1) - 1) >>> 0) % Number(size)) + 1;
    return ranges.some(([low, high = low]) => position >= low && position <= high);
  };
}

function readLogLine(args: Arguments, site: Site): LogLine | 'global' {
  if (args.accept('global')) return 'global';
  const sink = site.runtime.unit(Sinks).find(args.word('an address'), site);
  let envelope: Envelope = 'local';
  let length = 1024;
  let sampled: LogLine['sampled'];
  for (;;) {
    if (args.accept('len')) length = args.integer(80, 65535);
    else if (args.accept('format')) envelope = args.oneOf(ENVELOPES);
    else if (args.accept('sample')) sampled = readSampling(args, site);
    else break;
  }
  const facility = FACILITIES.indexOf(args.oneOf(FACILITIES));
  const level = (fallback: number): number => (args.more ? LOG_LEVELS.indexOf(args.oneOf(LOG_LEVELS)) : fallback);
  return { sink, envelope, length, sampled, facility, mildest: level(7), gravest: level(0) };
}

const lineFields = { lines: each('log', readLogLine), tag: last('log-tag', (args) => args.text('a tag')) };
const proxySettings = keywordTable('proxy', lineFields);
const globalSettings = keywordTable('global', {
  ...lineFields,
  host: last('log-send-hostname', (args) => (args.more ? args.text('a name') : hostname()), ''),
});

function compileTarget(line: LogLine, host: string, tag: string, dropped: Gauge): LogTarget {
  const { sink, sampled, facility, mildest, gravest } = line;
  const header = compileHeader(sink.envelope ?? line.envelope, { facility, host, tag });
  const longest = sink.maxLength ?? line.length - 1;
  return (level, message, structuredData) => {
    if (level > mildest || (sampled && !sampled())) return;
    const text = header(Math.max(level, gravest), structuredData) + message;
    if (!sink.send(text.length > longest ? text.slice(0, longest) : text)) dropped.add(1);
  };
}

export const logTargets: Feature = {
  keywords: [proxySettings, globalSettings],
  configure(site) {
    const { runtime } = site;
    const { dropped } = runtime.unit(Sinks);
    const { lines: globalLines, tag: globalTag = 'haproxy', host } = globalSettings.read(runtime.config.global, site);
    if (host) runtime.unit(LogSettings).hostname = host;
    for (const proxy of [...runtime.internalFrontends, ...runtime.proxies]) {
      const own = proxy === runtime.global ? undefined : proxySettings.read(proxy.section, { ...site, proxy });
      // However often a proxy and its defaults say `log global`, it logs there once.
      const lines = new Set((own?.lines ?? ['global']).flatMap((line) => (line === 'global' ? globalLines : line)));
      for (const line of lines) {
        if (line !== 'global')
          proxy.unit(Logger).targets.push(compileTarget(line, host, own?.tag ?? globalTag, dropped));
      }
    }
  },
};
