import { EMPTY_LINE, editLine, insert, type Line } from '../prompt/editor/line.ts';
import type { Key } from '../prompt/terminal/keys.ts';
import { filterReadings, type Reading } from './meter.ts';

/** One change to a server: the words after `set server BACKEND/SERVER`. */
export interface Change {
  server: string;
  setting: 'state' | 'weight';
  value: string;
}

export type Dialog =
  { kind: 'filter'; line: Line } | { kind: 'weight'; server: string; line: Line } | { kind: 'confirm'; change: Change };

export interface Controls {
  /** The id of the selected reading, which so stays selected when rows come and go. */
  selected?: string;
  filter: string;
  dialog?: Dialog;
  notice?: { text: string; failed?: boolean };
  /** What the last key asks of the caller. */
  request?: Change | 'quit' | 'next-table';
}

export interface Situation {
  readings: Reading[];
  readOnly: boolean;
}

export const INITIAL_CONTROLS: Controls = { filter: '' };

const STATES: Record<string, string> = { d: 'drain', m: 'maint', r: 'ready' };
const PAGE = 10;
const STEPS: Record<string, number> = {
  up: -1,
  k: -1,
  down: 1,
  j: 1,
  'page-up': -PAGE,
  'page-down': PAGE,
  home: Number.NEGATIVE_INFINITY,
  g: Number.NEGATIVE_INFINITY,
  end: Number.POSITIVE_INFINITY,
  G: Number.POSITIVE_INFINITY,
};

/** The position of the selection among the shown readings. It starts on the first server, where the keys apply. */
export function selectedIndex(shown: Reading[], { selected }: Controls): number {
  const index = shown.findIndex(({ id }) => id === selected);
  return Math.max(0, index >= 0 ? index : shown.findIndex(({ kind }) => kind === 'server'));
}

function failed(controls: Controls, text: string): Controls {
  return { ...controls, notice: { text, failed: true } };
}

function pressInDialog(closed: Controls, dialog: Dialog, key: Key): Controls {
  if (dialog.kind === 'confirm') {
    const agreed = key.name === 'text' && key.text?.toLowerCase() === 'y';
    return agreed ? { ...closed, request: dialog.change } : { ...closed, notice: { text: 'Nothing was changed.' } };
  }
  if (key.name === 'escape' || key.name === 'ctrl-c')
    return dialog.kind === 'filter' ? { ...closed, filter: '' } : closed;
  if (key.name !== 'enter') {
    const line = editLine(dialog.line, { ...key, text: key.text?.split('\n')[0] });
    return { ...closed, filter: dialog.kind === 'filter' ? line.text : closed.filter, dialog: { ...dialog, line } };
  }
  const value = dialog.line.text.trim();
  if (dialog.kind === 'filter' || !value) return closed;
  if (!/^\d+%?$/.test(value))
    return failed(closed, `A weight is a number from 0 to 256, or a percentage, not '${value}'.`);
  return { ...closed, request: { server: dialog.server, setting: 'weight', value } };
}

function startChange(controls: Controls, letter: string, reading: Reading | undefined, readOnly: boolean): Controls {
  if (readOnly) return failed(controls, 'Nothing can be changed under --read-only.');
  if (reading?.kind !== 'server') return failed(controls, 'Select a server first.');
  const server = reading.path;
  if (letter === 'w') return { ...controls, dialog: { kind: 'weight', server, line: EMPTY_LINE } };
  const change: Change = { server, setting: 'state', value: STATES[letter] };
  return letter === 'r' ? { ...controls, request: change } : { ...controls, dialog: { kind: 'confirm', change } };
}

/** The dashboard's keys: a state and a key give the next state. */
export function pressInTop(controls: Controls, key: Key, { readings, readOnly }: Situation): Controls {
  const shown = filterReadings(readings, controls.filter);
  const index = selectedIndex(shown, controls);
  const calm: Controls = { selected: shown[index]?.id, filter: controls.filter };
  if (key.name === 'hangup') return { ...calm, request: 'quit' };
  if (controls.dialog) return pressInDialog(calm, controls.dialog, key);
  const name = key.name === 'text' ? (key.text ?? '') : key.name;
  if (name in STEPS)
    return { ...calm, selected: shown[Math.max(0, Math.min(shown.length - 1, index + STEPS[name]))]?.id };
  if (name in STATES || name === 'w') return startChange(calm, name, shown[index], readOnly);
  if (name === '/') return { ...calm, dialog: { kind: 'filter', line: insert(EMPTY_LINE, calm.filter) } };
  if (name === 'escape') return { ...calm, filter: '' };
  if (name === 't') return { ...calm, request: 'next-table' };
  return ['q', 'ctrl-c', 'ctrl-d'].includes(name) ? { ...calm, request: 'quit' } : calm;
}
