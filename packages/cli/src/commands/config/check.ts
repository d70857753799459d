import { formatDiagnostic, parseConfig } from '@haproxyctl/engine/config';
import { print, printJson } from '../../output/print.ts';
import { quantity } from '../../output/units.ts';
import { BaseCommand } from '../../shell/base-command.ts';
import { configArgs, configFlags, sourcesOf } from '../../shell/config-flags.ts';

export default class ConfigCheck extends BaseCommand {
  static override summary = 'Check that the engine can run a config, and list what it cannot.';
  static override description =
    'This is haproxy -c for the engine: it reads every file that the config names and looks up its hosts, but binds ' +
    "nothing. To check a config for a real HAProxy, use 'lint'.";
  static override examples = ['<%= config.bin %> config check haproxy.cfg conf.d'];
  static override strict = false;
  static override args = configArgs;
  static override flags = configFlags;

  async run(): Promise<void> {
    const parsed = await this.parse(ConfigCheck);
    const sources = await sourcesOf(parsed);
    const { checkEngineConfig, engineBuild } = await import('@haproxyctl/engine');
    const diagnostics = await checkEngineConfig(parseConfig(sources, await engineBuild()));
    const errors = diagnostics.filter(({ severity }) => severity === 'error').length;
    if (errors > 0) process.exitCode = 1;
    if (parsed.flags.json) {
      printJson(
        diagnostics.map(({ place, severity, rule = 'engine', message, hint }) => ({
          ...place,
          severity,
          rule,
          message,
          hint,
        })),
      );
      return;
    }
    print(diagnostics.map(formatDiagnostic));
    print(
      errors === 0 ? 'Configuration file is valid' : `The engine cannot run this config: ${quantity(errors, 'error')}.`,
    );
  }
}
