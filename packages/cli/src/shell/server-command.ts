import { Args } from '@oclif/core';
import { changeServers, describeServers, type ServerChange } from '../operations/servers.ts';
import { onEach } from '../runtime/fleet.ts';
import { reportOutcomes } from './reporter.ts';
import { SocketCommand, type TargetFlags } from './socket-command.ts';

export const serverArgs = {
  server: Args.string({
    description: "BACKEND/SERVER. * and ? match any text and any one character, as in '*/web1'.",
    required: true,
  }),
};

/** The base of `server …`, whose commands take any number of servers. */
export abstract class ServerCommand extends SocketCommand {
  static override strict = false;

  protected async change(
    globs: unknown[],
    change: ServerChange,
    flags: TargetFlags & { json?: boolean },
  ): Promise<void> {
    const outcomes = await onEach(await this.fleet(flags), (client) =>
      changeServers(client, globs.map(String), change),
    );
    process.exitCode = reportOutcomes(outcomes, flags.json, describeServers);
  }
}
