import { Flags } from '@oclif/core';
import { parseDuration } from '../support/duration.ts';

/** A time such as `500ms` or `2m`, as milliseconds. A bare number counts seconds. */
export const durationFlag = Flags.custom<number>({
  helpValue: 'TIME',
  parse: async (text) => parseDuration(text, 'it'),
});

/** The parsed flags are a `Query`. */
export const queryFlags = {
  where: Flags.string({
    summary: "Keep the rows that meet a condition, such as 'scur>10', status=UP or 'key~^10'. Repeatable.",
    helpValue: 'CONDITION',
    helpGroup: 'output',
    multiple: true,
  }),
  sort: Flags.string({
    summary: 'Sort by these columns; -NAME sorts downwards.',
    helpValue: 'A,-B',
    helpGroup: 'output',
  }),
  columns: Flags.string({ summary: 'Show only these columns.', helpValue: 'A,B', helpGroup: 'output' }),
  limit: Flags.integer({ summary: 'Show at most this many rows.', helpValue: 'N', helpGroup: 'output', min: 0 }),
};

export const formatFlags = {
  csv: Flags.boolean({ summary: 'Print rows as CSV.', helpGroup: 'output', exclusive: ['json', 'raw'] }),
  raw: Flags.boolean({
    summary: "Print HAProxy's reply as it came.",
    helpGroup: 'output',
    exclusive: ['json', 'where', 'sort', 'columns', 'limit'],
  }),
};

/** For the commands that send what the user typed. */
export const requestFlags = {
  ...formatFlags,
  ...queryFlags,
  watch: durationFlag({
    summary: 'Repeat until interrupted, every 2s or as often as given.',
    helpValue: '[TIME]',
    helpGroup: 'output',
  }),
  payload: Flags.string({
    summary: "Send this file, or standard input for -, as the command's payload.",
    helpValue: 'FILE',
  }),
};
