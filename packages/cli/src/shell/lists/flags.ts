import { Args, Flags } from '@oclif/core';
import { INPUT_FORMATS, type InputOptions } from '../../maps/input/read-input.ts';
import type { ListOptions } from '../../maps/managed-list.ts';

export const nameArg = Args.string({ required: true, description: 'A path, a unique file name, or #ID.' });

export const fileFlag = {
  file: Flags.string({
    summary: 'The file that HAProxy loads it from, where that is out of reach: over TCP, or in a container.',
    helpValue: 'PATH',
  }),
};

export const storeFlags = {
  ...fileFlag,
  'runtime-only': Flags.boolean({ summary: 'Change memory alone. The next reload undoes it.' }),
};

export const writeFlags = {
  ...storeFlags,
  'dry-run': Flags.boolean({ summary: 'Show what would change, and change nothing.' }),
};

export const inputFlags = {
  format: Flags.option({
    options: INPUT_FORMATS,
    summary: "How to read FILE; 'map' is HAProxy's own format. By default its extension or first lines tell.",
    helpGroup: 'input',
  })(),
  header: Flags.boolean({
    summary: 'Whether the first row names the columns. By default, well-known names tell.',
    allowNo: true,
    helpGroup: 'input',
  }),
  encoding: Flags.string({
    summary: "FILE's code page, such as windows-1252. UTF-8 and UTF-16 need none.",
    helpValue: 'NAME',
    helpGroup: 'input',
  }),
};

export const syncFlags = {
  ...inputFlags,
  'empty-values': Flags.boolean({ summary: 'Accept keys that have no value.', helpGroup: 'input' }),
  merge: Flags.boolean({ summary: 'Add and change entries, and keep those that FILE does not name.' }),
  yes: Flags.boolean({ char: 'y', summary: 'Allow removing more than half of the entries.' }),
};

export function listOptions(flags: { file?: string; 'runtime-only'?: boolean }): ListOptions {
  return { file: flags.file, runtimeOnly: flags['runtime-only'] };
}

export function inputOptions(flags: InputOptions & { 'empty-values'?: boolean }): InputOptions {
  return { format: flags.format, header: flags.header, encoding: flags.encoding, emptyValues: flags['empty-values'] };
}
