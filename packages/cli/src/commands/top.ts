import { durationFlag } from '../shell/flags.ts';
import { SocketCommand } from '../shell/socket-command.ts';
import { UsageError } from '../support/errors.ts';
import { loadScreen } from '../support/load-screen.ts';

const SHORTEST_INTERVAL = 100;

export default class Top extends SocketCommand {
  static override summary = 'Watch frontends, backends, servers and top table entries live.';
  static override description =
    'Up and Down select a server; d drains it, m puts it into maintenance, r makes it ready and w sets its weight. / filters, t shows the next table, and q leaves.';
  static override examples = ['<%= config.bin %> top -s /run/haproxy/admin.sock --read-only'];
  static override flags = { interval: durationFlag({ summary: 'The time between two looks. The default is 1s.' }) };

  async run(): Promise<void> {
    const { flags } = await this.parse(Top);
    if (flags.json || !process.stdin.isTTY || !process.stdout.isTTY) {
      throw new UsageError("'top' draws on a terminal", {
        hint: "For a script, use 'show stat --json', with --watch to repeat it.",
      });
    }
    const client = await this.client(flags);
    const { runTop } = await loadScreen(() => import('../top/index.tsx'));
    await runTop(client, Math.max(SHORTEST_INTERVAL, flags.interval ?? 1000));
  }
}
