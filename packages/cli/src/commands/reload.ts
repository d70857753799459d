import { note } from '../output/print.ts';
import { onEach } from '../runtime/fleet.ts';
import { currentWorker } from '../runtime/reload.ts';
import { reportOutcomes } from '../shell/reporter.ts';
import { SocketCommand } from '../shell/socket-command.ts';

export default class Reload extends SocketCommand {
  static override summary = 'Reload through the master socket, and fail if the reload did.';
  static override examples = ['<%= config.bin %> reload -s /run/haproxy-master.sock'];

  async run(): Promise<void> {
    const { flags } = await this.parse(Reload);
    const outcomes = await onEach(await this.fleet(flags), async (client) => {
      const log = (await client.send(['reload'])).split('\n').filter((line) => line.startsWith('['));
      for (const line of log) if (!line.startsWith('[NOTICE]')) note(line);
      return { ok: true, worker: currentWorker(await client.processes())?.pid ?? null, log };
    });
    process.exitCode = reportOutcomes(outcomes, flags.json, ({ worker }) => [`reloaded: the new worker is ${worker}`]);
  }
}
