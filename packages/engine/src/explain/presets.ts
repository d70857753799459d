// The state of things that a question assumes.
import { inheritState } from '../backend/health/server-states.ts';
import { toBytes } from '../config/text.ts';
import { IpAddress } from '../io/ip.ts';
import { didYouMean } from '../load/arguments.ts';
import { fromHex } from '../sample/bytes.ts';
import { castValue } from '../sample/casts.ts';
import type { Runtime } from '../state/runtime.ts';
import { Health } from '../state/server.ts';
import type { Key } from '../state/stick-table/keys.ts';
import { StickTables } from '../state/stick-table/registry.ts';
import { NO_SLOT } from '../state/stick-table/slots.ts';
import type { StickTable } from '../state/stick-table/table.ts';
import { type Question, QuestionError } from './question.ts';

function readKey({ spec }: StickTable, text: string): Key {
  const key = {
    ip: () => (text.includes(':') ? undefined : IpAddress.parse(text)),
    ipv6: () => castValue(text, 'ipv6'),
    integer: () => (/^\d+$/.test(text) && Number(text) < 2 ** 32 ? Number(text) : undefined),
    string: () => toBytes(text),
    binary: () => fromHex(text),
  }[spec.keyType]();
  if (key === undefined)
    throw new QuestionError(`'${text}' is no key for table '${spec.name}', whose type is ${spec.keyType}`);
  return key;
}

function addEntry(table: StickTable, key: string, data: Readonly<Record<string, number | string>>): void {
  const { layout, spec } = table;
  const slot = table.open(readKey(table, key));
  if (slot === NO_SLOT) throw new QuestionError(`table '${spec.name}' is too small for so many entries`);
  table.touch(slot);
  for (const [name, value] of Object.entries(data)) {
    const column = layout.column(name);
    if (!column) {
      const stored = layout.columns.map(({ label }) => label).join(', ') || 'nothing';
      throw new QuestionError(`table '${spec.name}' does not store '${name}'`, `It stores ${stored}.`);
    }
    if (column.kind === 'name') table.writeName(slot, column, toBytes(`${value}`));
    else if (/^\d+$/.test(`${value}`)) table.write(slot, column, Number(value));
    else throw new QuestionError(`'${name}' needs a whole number, not '${value}'`);
  }
  table.release(slot);
}

function markDown(name: string, { proxies }: Runtime): void {
  const all = proxies.flatMap(({ servers }) => servers);
  const named = all.filter(({ fullName, proxy }) => [fullName, proxy.name].includes(toBytes(name)));
  if (named.length === 0) {
    const hint = didYouMean(
      name,
      all.map(({ fullName }) => fullName),
    );
    throw new QuestionError(`there is no server '${name}'`, hint ?? 'Write it as backend/server.');
  }
  for (const server of named) {
    server.update({ health: Health.Stopped });
    inheritState(server);
  }
}

export function applyPresets({ tables = {}, down = [] }: Question, runtime: Runtime): void {
  const { byName } = runtime.unit(StickTables);
  for (const [name, entries] of Object.entries(tables)) {
    const table = byName.get(toBytes(name));
    if (!table) throw new QuestionError(`there is no stick table '${name}'`, didYouMean(name, byName.keys()));
    for (const [key, data] of Object.entries(entries)) addEntry(table, key, data);
  }
  for (const name of down) markDown(name, runtime);
}
