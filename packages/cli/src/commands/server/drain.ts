import { Flags } from '@oclif/core';
import { describeServers, drainAndWait } from '../../operations/servers.ts';
import { note } from '../../output/print.ts';
import { onEach } from '../../runtime/fleet.ts';
import { durationFlag } from '../../shell/flags.ts';
import { reportOutcomes } from '../../shell/reporter.ts';
import { ServerCommand, serverArgs } from '../../shell/server-command.ts';

const DEFAULT_WAIT = 300_000;

export default class ServerDrain extends ServerCommand {
  static override summary = 'Stop sending new clients to servers, and let their sessions finish.';
  static override examples = ["<%= config.bin %> server drain '*/web1' --wait --timeout 2m"];
  static override args = serverArgs;
  static override flags = {
    wait: Flags.boolean({ summary: 'Wait until their sessions have ended, and exit 1 if they have not in time.' }),
    timeout: durationFlag({ summary: 'How long to wait. The default under --wait is 5m; 0 waits for ever.' }),
  };

  async run(): Promise<void> {
    const { argv, flags } = await this.parse(ServerDrain);
    if (!flags.wait) return this.change(argv, ['state', 'drain'], flags);
    const fleet = await this.fleet(flags);
    const outcomes = await onEach(fleet, (client) =>
      drainAndWait(client, argv.map(String), flags.timeout ?? DEFAULT_WAIT, (text) =>
        note(fleet.length > 1 ? `${client.address}: ${text}` : text),
      ),
    );
    process.exitCode = reportOutcomes(outcomes, flags.json, describeServers);
  }
}
