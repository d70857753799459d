import { Args, Flags } from '@oclif/core';
import { readInput } from '../../maps/input/read-input.ts';
import type { ManagedList } from '../../maps/managed-list.ts';
import { type WatchEvent, watchList } from '../../maps/watch.ts';
import { toJson } from '../../output/escape.ts';
import { describeError, note, print, printError } from '../../output/print.ts';
import { UsageError } from '../../support/errors.ts';
import { FileError } from '../../support/file-error.ts';
import { durationFlag } from '../flags.ts';
import { inputOptions, nameArg, storeFlags, syncFlags, writeFlags } from './flags.ts';
import { interruptible, ListCommand } from './list-command.ts';
import { resultAsJson, resultLines } from './report.ts';

export abstract class DeleteCommand extends ListCommand {
  static override strict = false;
  static override args = {
    name: nameArg,
    key: Args.string({ required: true, description: 'One or more, exactly as they are written in the list.' }),
  };
  static override flags = {
    ...writeFlags,
    'if-present': Flags.boolean({ summary: 'Succeed even if a key is not there.' }),
  };

  async run(): Promise<void> {
    const { args, argv, flags } = await this.parse(DeleteCommand);
    const list = await this.list(args.name, flags);
    const keys = argv.slice(1).map(String);
    await this.change(flags, (options) => list.delete(keys, { ...options, ifPresent: flags['if-present'] }));
  }
}

export abstract class SyncCommand extends ListCommand {
  static override description =
    "Traffic sees the old entries or the new ones, never a mix. FILE is in HAProxy's own format, CSV, TSV or JSON.";
  static override args = {
    name: nameArg,
    file: Args.string({ required: true, description: 'The new entries; - is standard input.' }),
  };
  static override flags = { ...writeFlags, ...syncFlags };

  async run(): Promise<void> {
    const { args, flags } = await this.parse(SyncCommand);
    const list = await this.list(args.name, flags);
    const input = await readInput(this.kind, args.file, inputOptions(flags));
    for (const warning of input.warnings) note(`warning: ${warning}`);
    await this.change(flags, (options) => list.sync(input, { ...options, merge: flags.merge, yes: flags.yes }));
  }
}

function reportEvent(event: WatchEvent, asJson: boolean): void {
  const time = new Date().toISOString();
  if ('error' in event) {
    if (asJson) print(toJson({ time, ok: false, error: describeError(event.error) }));
    printError(event.error);
    return;
  }
  for (const warning of event.warnings) note(`warning: ${warning}`);
  print(
    asJson
      ? toJson({ time, ...resultAsJson(event.result) })
      : resultLines(event.result).map((line) => `${time} ${line}`),
  );
}

/** What waiting cannot mend ends a watch at its start: a wrong socket, name or path, or a file out of reach. */
async function fileToWatch(list: ManagedList, named: string | undefined): Promise<string> {
  const own = await list.file();
  const path = named ?? own;
  if (path === undefined) throw new UsageError('name the file to watch');
  return path;
}

export abstract class WatchCommand extends ListCommand {
  static override description =
    'Syncs at once, and again whenever FILE changes or HAProxy is reloaded. A sync that fails is reported and changes nothing, and the watch goes on until Ctrl-C.';
  static override args = {
    name: nameArg,
    file: Args.string({ description: 'By default, the file that HAProxy loads.' }),
  };
  static override flags = {
    ...storeFlags,
    ...syncFlags,
    interval: durationFlag({ summary: 'How long FILE must hold still before it is synced. The default is 200ms.' }),
  };

  async run(): Promise<void> {
    const { args, flags } = await this.parse(WatchCommand);
    const list = await this.list(args.name, flags);
    const path = await fileToWatch(list, args.file);
    const options = { ...inputOptions(flags), merge: flags.merge, yes: flags.yes, interval: flags.interval };
    await interruptible(async (signal) => {
      let isFirst = true;
      for await (const event of watchList(list, path, { ...options, signal })) {
        if (isFirst && 'error' in event && (event.error instanceof FileError || event.error instanceof UsageError))
          throw event.error;
        isFirst = false;
        reportEvent(event, flags.json);
      }
    });
  }
}
