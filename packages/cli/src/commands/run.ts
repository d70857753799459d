import { BaseCommand } from '../shell/base-command.ts';

export default class Run extends BaseCommand {
  static override baseFlags = {} as typeof BaseCommand.baseFlags;
  static override summary = "Run the proxy engine, with HAProxy's own flags";
  static override strict = false;
  static override examples = ['<%= config.bin %> run -f haproxy.cfg', '<%= config.bin %> run -c -f haproxy.cfg'];

  async run(): Promise<void> {
    const { runProgram } = await import('@haproxyctl/engine/program');
    process.exitCode = await runProgram(this.argv);
  }
}
