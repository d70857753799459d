import { Command } from '@oclif/core';

export default class Run extends Command {
  static override summary = "Run the proxy engine, with HAProxy's own flags";
  static override strict = false;
  static override examples = ['<%= config.bin %> run -f haproxy.cfg', '<%= config.bin %> run -c -f haproxy.cfg'];

  async run(): Promise<void> {
    // oclif would otherwise warn that the arguments were not parsed.
    this.parsed = true;
    const { runProgram } = await import('@haproxyctl/engine/program');
    process.exitCode = await runProgram(this.argv);
  }
}
