import { Flags } from '@oclif/core';
import { type PluginResult, pluginResult, unknownResult } from '../operations/nagios.ts';
import { assessStatus, describeStatus } from '../operations/status.ts';
import { paintFor } from '../output/colour.ts';
import { print } from '../output/print.ts';
import { onEach } from '../runtime/fleet.ts';
import { reportOutcomes } from '../shell/reporter.ts';
import { SocketCommand } from '../shell/socket-command.ts';

export default class Status extends SocketCommand {
  static override summary = 'Sum up the health of the proxy.';
  static override examples = ['<%= config.bin %> status', '<%= config.bin %> status --nagios'];
  static override flags = {
    nagios: Flags.boolean({
      summary: 'Print one line, and exit 0 (OK), 1 (WARNING), 2 (CRITICAL) or 3 (UNKNOWN).',
      exclusive: ['json'],
    }),
  };

  async run(): Promise<void> {
    const { flags } = await this.parse(Status);
    const outcomes = await onEach(await this.fleet(flags), async (client) =>
      assessStatus(await client.info(), await client.stats()),
    );
    if (flags.nagios) return this.#answerMonitor(pluginResult(outcomes));
    const width = outcomes.length === 1 ? process.stdout.columns || undefined : undefined;
    process.exitCode = reportOutcomes(outcomes, flags.json, (status) => describeStatus(status, paintFor(), width));
  }

  /** To a monitor, our usual 2 for wrong usage would mean CRITICAL. */
  protected override async catch(error: Error): Promise<void> {
    if (!this.argv.includes('--nagios')) throw error;
    this.#answerMonitor(unknownResult(error));
  }

  #answerMonitor({ line, exitCode }: PluginResult): void {
    print(line);
    process.exitCode = exitCode;
  }
}
