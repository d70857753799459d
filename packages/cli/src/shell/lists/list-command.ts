import type { ListKind } from '../../maps/entries.ts';
import { ManagedList } from '../../maps/managed-list.ts';
import { isEmpty, UpdateError, type UpdateResult } from '../../maps/outcome.ts';
import type { UpdateOptions } from '../../maps/update.ts';
import { printable } from '../../output/escape.ts';
import { note, print, printJson } from '../../output/print.ts';
import { ProgressBar } from '../../output/progress.ts';
import { onEach } from '../../runtime/fleet.ts';
import { outcomesAsJson, reportFailures } from '../reporter.ts';
import { SocketCommand, type TargetFlags } from '../socket-command.ts';
import { listOptions } from './flags.ts';
import { failureAsJson, printChanges, resultAsJson, resultLines } from './report.ts';

type ListFlags = TargetFlags & { json?: boolean; file?: string; 'runtime-only'?: boolean; 'dry-run'?: boolean };

/** One node's answer to a question. */
export interface Answer {
  /** Found, or no difference. */
  isYes: boolean;
  json(): unknown;
  /** On a fleet, each line starts with `prefix`. */
  print(prefix: string): Promise<void> | void;
}

const STOP_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/** Turns the first Ctrl-C into a signal, so that a write can stop where that is safe. A second one kills. */
export async function interruptible<T>(work: (signal: AbortSignal) => Promise<T>): Promise<T> {
  const controller = new AbortController();
  const release = (): void => {
    for (const name of STOP_SIGNALS) process.off(name, stop);
  };
  const stop = (): void => {
    release();
    controller.abort();
  };
  for (const name of STOP_SIGNALS) process.on(name, stop);
  return work(controller.signal).finally(release);
}

/** The base of the `map` and `acl` commands, which differ in little but their words. */
export abstract class ListCommand extends SocketCommand {
  protected get kind(): ListKind {
    return this.id?.startsWith('acl') ? 'acl' : 'map';
  }

  protected async list(name: string, flags: ListFlags): Promise<ManagedList> {
    return new ManagedList(this.kind, await this.fleet(flags), name, listOptions(flags));
  }

  /** Puts a question to each node. The status is 1 if any of them says no. */
  protected async ask(name: string, flags: ListFlags, question: (list: ManagedList) => Promise<Answer>): Promise<void> {
    const fleet = await this.fleet(flags);
    const outcomes = await onEach(fleet, (client) =>
      question(new ManagedList(this.kind, client, name, listOptions(flags))),
    );
    if (flags.json && fleet.length > 1) {
      printJson(outcomesAsJson(outcomes.map((each) => (each.ok ? { ...each, value: each.value.json() } : each))));
    } else {
      for (const outcome of outcomes) {
        if (!outcome.ok) continue;
        if (flags.json) printJson(outcome.value.json());
        else await outcome.value.print(fleet.length > 1 ? `${printable(outcome.client.address)}: ` : '');
      }
    }
    process.exitCode = reportFailures(outcomes) || (outcomes.every((each) => each.ok && each.value.isYes) ? 0 : 1);
  }

  /** Runs a write, and reports it. */
  protected async change(flags: ListFlags, write: (options: UpdateOptions) => Promise<UpdateResult>): Promise<void> {
    const bar = new ProgressBar('Sending');
    const result = await interruptible((signal) =>
      write({
        signal,
        dryRun: flags['dry-run'],
        onProgress: (sent, total) => bar.show(sent, total),
        onWait: () => note('Waiting for another update of the same list to end…'),
      }).finally(() => bar.clear()),
    ).catch((error) => {
      if (flags.json && error instanceof UpdateError) printJson(failureAsJson(error));
      throw error;
    });
    if (flags.json) return printJson(resultAsJson(result));
    if (result.dryRun) {
      const inMemory = result.nodes.filter((node) => !isEmpty(node));
      for (const node of inMemory) await printChanges(node, result.nodes.length > 1 ? `${printable(node.node)}: ` : '');
      if (inMemory.length === 0) for (const file of result.files) await printChanges(file, `${printable(file.path)}: `);
    }
    print(resultLines(result));
  }
}
