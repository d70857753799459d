import { existsSync } from 'node:fs';
import { dirname, isAbsolute, resolve } from 'node:path';
import { type BindLine, readConfig, toText } from '@haproxyctl/engine/config';
import { resolveAddress, socketPath } from './address.ts';
import { LEVELS, type Level } from './catalog/spec.ts';

function rankOf({ settings }: BindLine): number {
  return LEVELS.indexOf(
    (settings.findLast(({ keyword }) => keyword === 'level')?.args[0]?.text as Level) ?? 'operator',
  );
}

/** The config's `stats socket` with the highest level, among those that another process can connect to. */
export function statsSocketIn(file: string): string | undefined {
  const { global } = readConfig([file]);
  const usable = global.binds.filter(
    ({ address, settings }) =>
      !/^(?:fd@|sockpair@|$)/.test(address.text) && !settings.some(({ keyword }) => keyword === 'ssl'),
  );
  const best = usable.toSorted((left, right) => rankOf(right) - rankOf(left))[0];
  if (!best) return undefined;
  const address = toText(best.address.text).split(',')[0];
  const path = socketPath(address);
  if (path === undefined) return address;
  const options =
    global.settings.findLast(({ keyword }) => keyword === 'unix-bind')?.args.map(({ text }) => toText(text)) ?? [];
  const prefixed = (options.includes('prefix') ? options[options.indexOf('prefix') + 1] : '') + path;
  // A relative path starts where HAProxy was started, which is most often here or beside the config.
  return isAbsolute(prefixed) || existsSync(prefixed)
    ? resolve(prefixed)
    : resolveAddress(`unix@${prefixed}`, dirname(file));
}
