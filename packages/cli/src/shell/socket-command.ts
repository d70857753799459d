import { Flags, type Interfaces } from '@oclif/core';
import type { RuntimeClient } from '../runtime/client.ts';
import { findTargets } from '../runtime/targets.ts';
import { UsageError } from '../support/errors.ts';
import { BaseCommand } from './base-command.ts';
import { durationFlag } from './flags.ts';

const targetFlags = {
  socket: Flags.string({
    char: 's',
    summary:
      "A stats or master socket (path, host:port, unix@, ipv4@, ipv6@, abns@), or a group's name. Repeat it for a fleet.",
    helpValue: 'ADDRESS',
    helpGroup: 'target',
    multiple: true,
  }),
  worker: Flags.string({
    summary: 'On a master socket, the worker to talk to, instead of the current one.',
    helpValue: 'PID',
    helpGroup: 'target',
  }),
  timeout: durationFlag({
    summary: 'How long HAProxy may stay silent. The default is 10s; 0 waits for ever.',
    helpGroup: 'target',
  }),
  'read-only': Flags.boolean({ summary: 'Refuse every command that would change the proxy.', helpGroup: 'target' }),
};

export type TargetFlags = Partial<Interfaces.InferredFlags<typeof targetFlags>>;

/** The base of the commands that talk to HAProxy. It closes their connections when they end. */
export abstract class SocketCommand extends BaseCommand {
  static override baseFlags = { ...BaseCommand.baseFlags, ...targetFlags };
  #clients: RuntimeClient[] = [];

  protected async fleet({ socket, worker, timeout, 'read-only': readOnly }: TargetFlags): Promise<RuntimeClient[]> {
    this.#clients = await findTargets({ socket, worker, timeout, readOnly });
    return this.#clients;
  }

  /** The one target of a command that makes no sense on a fleet. */
  protected async client(flags: TargetFlags): Promise<RuntimeClient> {
    const fleet = await this.fleet(flags);
    if (fleet.length === 1) return fleet[0];
    throw new UsageError(`this command takes one socket, not ${fleet.length}`, { hint: 'Pick one with -s.' });
  }

  protected override async finally(): Promise<void> {
    for (const client of this.#clients) client.close();
  }
}
