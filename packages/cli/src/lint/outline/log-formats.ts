import type { Setting } from '@haproxyctl/engine/config';
import type { Proxy } from './outline.ts';

/** The keywords that take one format, of which a frontend keeps only the last. */
export const DIRECTIVES = new Set(['log-format', 'log-format-sd', 'error-log-format', 'unique-id-format']);

/** Whether a line decides the format of the traffic log. */
export function choosesLogFormat({ keyword }: Setting): boolean {
  return /^(log-format|option (https?|tcp)log)$/.test(keyword);
}

/** The format lines that a proxy ends up with. */
export function formatsInForce({ section, isFrontend }: Proxy): Setting[] {
  if (!isFrontend) return [];
  const last = new Map<string, Setting>();
  for (const setting of section.settings) {
    if (choosesLogFormat(setting)) last.set('log-format', setting);
    else if (DIRECTIVES.has(setting.keyword)) last.set(setting.keyword, setting);
  }
  return [...last.values()].filter(({ keyword, args }) => DIRECTIVES.has(keyword) && args.length > 0);
}
