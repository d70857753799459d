import { expect } from 'vitest';
import type { Proxy } from '../support/proxy.ts';

type Source = Pick<Proxy, 'command'>;

/** CSV without quoted cells, by `proxy/name`. */
export function parseStat(csv: string) {
  const [header, ...lines] = csv.trim().split('\n');
  const names = header.slice(2).split(',');
  const rows = lines.map((line) => Object.fromEntries(line.split(',').map((cell, index) => [names[index], cell])));
  return Object.fromEntries(rows.map((row) => [`${row.pxname}/${row.svname}`, row]));
}

export async function stat({ command }: Source, args = '') {
  return parseStat(await command(`show stat ${args}`));
}

/** Waits until each row has the figures that are stated for it, as in `{ 'web/FRONTEND': 'stot=1 bin=20' }`. */
export async function expectFigures(proxy: Source, expected: Record<string, string>) {
  const read = async () => {
    const rows = await stat(proxy);
    const fill = (row: string, text: string) => text.replace(/(\w+)=\S*/g, (_, name) => `${name}=${rows[row]?.[name]}`);
    return Object.fromEntries(Object.entries(expected).map(([row, text]) => [row, fill(row, text)]));
  };
  await expect.poll(read).toEqual(expected);
}

export async function statuses(proxy: Source, args = '') {
  return Object.fromEntries(Object.entries(await stat(proxy, args)).map(([name, row]) => [name, row.status]));
}

export async function info({ command }: Source) {
  return Object.fromEntries(
    (await command('show info'))
      .trim()
      .split('\n')
      .map((line) => line.split(': ')),
  );
}
