/** What the format rules need to know about the place of a format. */
import type { Section, Setting } from '@haproxyctl/engine/config';
import type { FormatContext } from '@haproxyctl/logfmt';
import { slotsOf } from '../outline/fills.ts';
import { lastSetting, type Outline, type Proxy, wordAfter } from '../outline/outline.ts';

const DEFAULT_LOG_LENGTH = 1024;

/** Captures, listeners and logs belong to a frontend. For a backend they are left unknown. */
export function contextOf(proxy: Proxy, { config, target, isScripted }: Outline): FormatContext {
  const { section, mode } = proxy;
  const context: FormatContext = { release: target, mode: mode === 'http' ? 'http' : 'tcp' };
  if (!proxy.isFrontend) return context;

  const { request, response } = slotsOf(proxy);
  const logasap = lastSetting(section, 'option logasap');
  const uriLength = lastSetting(config.global, 'tune.http.logurilen')?.args[0];
  return {
    ...context,
    captures: {
      request: request.map(({ source }) => source),
      response: response.map(({ source }) => source),
      cookie: lastSetting(section, 'capture cookie') !== undefined,
    },
    captureLengths: { request: request.map(({ length }) => length), response: response.map(({ length }) => length) },
    // The PROXY protocol can bring the details of a TLS connection that ended further out.
    hasTlsListener:
      section.binds.length === 0
        ? undefined
        : section.binds.some((bind) => lastSetting(bind, 'ssl') ?? lastSetting(bind, 'accept-proxy')),
    hasUniqueId: isScripted ? undefined : lastSetting(section, 'unique-id-format') !== undefined,
    logsEarly: logasap !== undefined && !logasap.negated,
    logLength: shortestLogLine(section, config.global),
    uriLength: uriLength && Number(uriLength.text),
  };
}

function shortestLogLine(section: Section, global: Section): number | undefined {
  const targets = logLines(section).flatMap((line) => (line.args[0]?.text === 'global' ? logLines(global) : line));
  const lengths = targets.map(({ args }) => Number(wordAfter(args, 'len')?.text) || DEFAULT_LOG_LENGTH);
  return lengths.length > 0 ? Math.min(...lengths) : undefined;
}

function logLines({ settings }: Section): Setting[] {
  const lines = settings.filter(({ keyword }) => keyword === 'log');
  return lines.slice(lines.findLastIndex(({ negated }) => negated) + 1);
}
