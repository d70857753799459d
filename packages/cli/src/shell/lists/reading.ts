import { Args, Flags } from '@oclif/core';
import { readInput } from '../../maps/input/read-input.ts';
import type { ManagedList } from '../../maps/managed-list.ts';
import { isEmpty } from '../../maps/outcome.ts';
import { note, print } from '../../output/print.ts';
import { fileFlag, inputFlags, inputOptions, nameArg } from './flags.ts';
import { type Answer, ListCommand } from './list-command.ts';
import { changesAsJson, entryLine, printChanges, summaryOf } from './report.ts';

async function literalAnswer(list: ManagedList, key: string): Promise<Answer> {
  const entries = await list.get(key);
  return {
    isYes: entries.length > 0,
    json: () => (list.kind === 'map' ? entries : entries.map((entry) => ({ pattern: entry.key }))),
    print(prefix) {
      print(entries.map((entry) => prefix + entryLine(entry)));
      if (entries.length === 0)
        note(`${prefix}'${key}' was not found in ${list.name}. --match shows what a lookup would hit.`);
    },
  };
}

async function matchAnswer(list: ManagedList, sample: string): Promise<Answer> {
  const lookups = await list.match(sample);
  const hits = lookups.filter(({ found }) => found);
  return {
    isYes: hits.length > 0,
    json: () => lookups,
    print(prefix) {
      const method = (type: string): string => (lookups.length > 1 ? `  (${type})` : '');
      print(
        hits.map(
          ({ key, value, type }) => prefix + entryLine({ key: key ?? sample, value: value ?? '' }) + method(type),
        ),
      );
      if (hits.length === 0) note(`${prefix}nothing in ${list.name} matches '${sample}'`);
    },
  };
}

export abstract class GetCommand extends ListCommand {
  static override args = {
    name: nameArg,
    key: Args.string({ required: true, description: 'Exactly as it is written in the list.' }),
  };
  static override flags = {
    match: Flags.boolean({ summary: 'Take KEY as a sample, and show the entry that a lookup would hit.' }),
  };

  async run(): Promise<void> {
    const { args, flags } = await this.parse(GetCommand);
    await this.ask(args.name, flags, (list) => (flags.match ? matchAnswer : literalAnswer)(list, args.key));
  }
}

export abstract class DiffCommand extends ListCommand {
  static override description =
    'Shows what a sync of FILE would change in memory or, with no FILE, what a reload would. Exits with 1 if there is a difference.';
  static override args = {
    name: nameArg,
    file: Args.string({ description: 'The entries to compare with; - is standard input.' }),
  };
  static override flags = { ...fileFlag, ...inputFlags };

  async run(): Promise<void> {
    const { args, flags } = await this.parse(DiffCommand);
    const options = { ...inputOptions(flags), emptyValues: true };
    const input = args.file === undefined ? undefined : await readInput(this.kind, args.file, options);
    for (const warning of input?.warnings ?? []) note(`warning: ${warning}`);
    await this.ask(args.name, flags, async (list) => {
      const difference = await list.diff(input);
      return {
        isYes: isEmpty(difference),
        json: () => changesAsJson(difference),
        async print(prefix) {
          await printChanges(difference, prefix);
          note(prefix + (isEmpty(difference) ? 'no difference' : summaryOf(difference)));
        },
      };
    });
  }
}
