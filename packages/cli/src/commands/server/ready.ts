import { ServerCommand, serverArgs } from '../../shell/server-command.ts';

export default class ServerReady extends ServerCommand {
  static override summary = 'Put servers back into service.';
  static override examples = ["<%= config.bin %> server ready '*/web1'"];
  static override args = serverArgs;

  async run(): Promise<void> {
    const { argv, flags } = await this.parse(ServerReady);
    await this.change(argv, ['state', 'ready'], flags);
  }
}
