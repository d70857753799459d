import { parseFormat, STANDARD_FORMATS, type StandardFormatName } from '@haproxyctl/logfmt';
import type { Word } from '../../config/model.ts';
import type { Arguments } from '../../load/arguments.ts';
import { choice, flag, keywordTable, last } from '../../load/keywords.ts';
import type { Feature, Site } from '../../load/loader.ts';
import type { SampleContext } from '../../sample/context.ts';
import { compileLogLine } from '../../sample/format.ts';
import { LogSettings } from '../../sample/log-values.ts';
import { Logger, LogLevel } from '../../state/logger.ts';
import { Outcome } from '../../state/stages.ts';
import { Cause } from '../../state/termination.ts';
import type { Session } from '../../stream/session.ts';
import type { Stream } from '../../stream/stream.ts';

type Writer = (context: SampleContext) => string;

function standard(name: StandardFormatName, args: Arguments, { proxy, loader }: Site): Word {
  const { place, keyword, inheritedFrom } = args.setting;
  if (name === 'tcp' || proxy.mode === 'http') return { text: STANDARD_FORMATS[name], place };
  if (!inheritedFrom)
    loader.warn(place, `'${keyword}' needs HTTP mode, so '${proxy.name}' logs as with 'option tcplog'`);
  return { text: STANDARD_FORMATS.tcp, place };
}

const settings = keywordTable('proxy', {
  format: choice({
    'log-format': (args) => args.word('a format'),
    'option tcplog': (args, site) => standard('tcp', args, site),
    'option httplog': (args, site) => standard(args.accept('clf') ? 'clf' : 'http', args, site),
    'option httpslog': (args, site) => standard('https', args, site),
  }),
  structuredData: last('log-format-sd', (args) => args.word('a format')),
  errorFormat: last('error-log-format', (args) => args.word('a format')),
  early: flag('option logasap'),
  skipEmpty: flag('option dontlognull'),
  skipNormal: flag('option dontlog-normal'),
  separateErrors: flag('option log-separate-errors'),
});

/** The tags that are known only at the end of a stream. */
const FINAL_TAGS = new Set('B U Ta Tc Td Th Ti Tq TR Tr Tt Tu Tw ac bc bq fc rc sc sq ts ID'.split(' '));

/** HAProxy writes a line as soon as it has all that the format asks for. */
function waitsForEnd(format: Word): boolean {
  return parseFormat(format.text, '2.6').items.some((item) => item.kind === 'tag' && FINAL_TAGS.has(item.name));
}

function isAbnormal({ cause, status, dispatch }: Stream): boolean {
  return (cause !== Cause.None && cause !== Cause.Local) || status >= 500 || (dispatch?.retries ?? 0) > 0;
}

function peer({ source }: Session): string {
  return source.ip ? `${source.ip}:${source.port}` : 'unix';
}

/** What a frontend with no format logs. */
function connectLine(session: Session): string {
  const { frontend, destination, listener } = session;
  const to = destination.ip
    ? `from ${peer(session)} to ${destination.ip}:${destination.port}`
    : `to unix:${listener.id}`;
  return `Connect ${to} (${frontend.name}/${frontend.mode.toUpperCase()})`;
}

function configureProxy(site: Site): void {
  const { proxy } = site;
  const { stages } = proxy;
  const values = settings.read(proxy.section, site);
  const compile = (word: Word | undefined): Writer | undefined => word && compileLogLine(word, site);
  if (!proxy.isFrontend) return;
  const [line, errorLine, structuredData] = [values.format, values.errorFormat, values.structuredData].map(compile);
  const logger = proxy.unit(Logger);
  if (logger.targets.length === 0) return;
  const errorLevel = values.separateErrors ? LogLevel.Error : LogLevel.Info;

  const emit = (level: number, write: Writer, context: SampleContext): void => {
    logger.log(level, write(context), structuredData?.(context));
  };
  const logStream = (stream: Stream): void => {
    const { logLevel, request } = stream;
    // A backend's own `end` steps run too, and a `listen` may be another frontend's backend.
    if (stream.frontend !== proxy || logLevel === 'silent') return;
    const abnormal = isAbnormal(stream);
    const unreadable = stream.isHttp && !request.head;
    const write = (unreadable && errorLine) || line;
    const empty = request.size === 0 && stream.cause !== Cause.Proxy && (!stream.isHttp || stream.times.silent);
    if (!write || (values.skipNormal && !abnormal) || (values.skipEmpty && empty)) return;
    stream.logLevel = 'silent';
    emit(logLevel ?? (abnormal ? errorLevel : LogLevel.Info), write, stream);
  };

  stages.end.push(logStream);
  if (values.early || (values.format && !waitsForEnd(values.format))) {
    stages.deliver.push((stream) => {
      logStream(stream);
      return Outcome.Next;
    });
  }
  if (!line) {
    stages.inspect.unshift((stream) => {
      if (stream.frontend === proxy) logger.log(LogLevel.Info, connectLine(stream.session));
      return Outcome.Next;
    });
  }
  const defaultErrorLine = compile({ text: '%ci:%cp [%t] %f/', place: proxy.section.place }) as Writer;
  stages.sessionError.push((session) => {
    const { listener, error } = session;
    if (values.skipEmpty && session.silent) return;
    const write: Writer = errorLine ?? (() => `${defaultErrorLine(session)}${listener.name || listener.id}: ${error}`);
    emit(errorLevel, write, session);
  });
}

const globals = keywordTable('global', {
  requestLength: last('tune.http.logurilen', (args) => args.integer(1), 1024),
});

export const trafficLog: Feature = {
  keywords: [settings, globals],
  configure(site) {
    site.runtime.unit(LogSettings).requestLength = globals.read(site.runtime.config.global, site).requestLength;
  },
  configureProxy,
};
