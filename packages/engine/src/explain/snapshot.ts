// What rules can change, copied before and after each line to tell what that line has done.
import { toText } from '../config/text.ts';
import type { Head } from '../http/head.ts';
import type { SampleContext } from '../sample/context.ts';
import { Cause } from '../state/termination.ts';
import type { Change } from './explanation.ts';

type Field = readonly [name: string, value: string];

export interface Snapshot {
  readonly values: Readonly<Record<string, string | undefined>>;
  /** The message that rules are working on. */
  readonly message?: { readonly kind: string; readonly start: Snapshot['values']; readonly fields: readonly Field[] };
}

function copyMessage(head: Head, kind: string): Snapshot['message'] {
  return {
    kind,
    start: head.status ? { status: `${head.status}` } : { method: head.method, uri: head.target },
    fields: Array.from({ length: head.count }, (_, index) => [head.name(index), head.value(index)]),
  };
}

export function takeSnapshot({ source, destination, stream }: SampleContext): Snapshot {
  const values = {
    source: `${source}`,
    destination: `${destination}`,
    backend: stream?.chosenBackend?.name,
    server: stream?.server?.name,
  };
  const head = stream?.responding ? stream.response.head : stream?.request.head;
  const kind = !stream?.responding ? 'request' : stream.cause === Cause.None ? 'response' : 'own reply';
  return { values, message: head && copyMessage(head, kind) };
}

const shown = (bytes: string | undefined): string | null => (bytes === undefined ? null : toText(bytes));

function changedValues(before: Snapshot['values'], after: Snapshot['values']): Change[] {
  return Object.keys(after)
    .filter((what) => before[what] !== after[what])
    .map((what) => ({ what, from: shown(before[what]), to: shown(after[what]) }));
}

/** The fields that are left once each of `others` has cancelled one that equals it. */
function without(fields: readonly Field[], others: readonly Field[]): Field[] {
  const left = [...fields];
  for (const [name, value] of others) {
    const index = left.findIndex((field) => field[0] === name && field[1] === value);
    if (index >= 0) left.splice(index, 1);
  }
  return left;
}

function changedFields(before: readonly Field[], after: readonly Field[]): Change[] {
  const removed = without(before, after);
  const added = without(after, before).map(([name, value]) => {
    const index = removed.findIndex((field) => field[0] === name);
    return { what: 'header', name, from: index < 0 ? null : shown(removed.splice(index, 1)[0][1]), to: shown(value) };
  });
  return [...removed.map(([name, value]) => ({ what: 'header', name, from: shown(value), to: null })), ...added];
}

export function changesBetween(before: Snapshot, after: Snapshot): Change[] {
  const changes = changedValues(before.values, after.values);
  const [old, current] = [before.message, after.message];
  if (!old || old.kind !== current?.kind) return changes;
  return [...changes, ...changedValues(old.start, current.start), ...changedFields(old.fields, current.fields)];
}
