import { ServerCommand, serverArgs } from '../../shell/server-command.ts';

export default class ServerMaint extends ServerCommand {
  static override summary = 'Put servers into maintenance, with no traffic and no checks.';
  static override examples = ["<%= config.bin %> server maint '*/web1'"];
  static override args = serverArgs;

  async run(): Promise<void> {
    const { argv, flags } = await this.parse(ServerMaint);
    await this.change(argv, ['state', 'maint'], flags);
  }
}
