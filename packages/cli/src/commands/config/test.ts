import { Args, Flags } from '@oclif/core';
import { readCases } from '../../explain/cases.ts';
import { loadExplainer } from '../../explain/explainer.ts';
import { reportSuite, runSuite } from '../../explain/suite.ts';
import { paintFor } from '../../output/colour.ts';
import { print, printJson } from '../../output/print.ts';
import { BaseCommand } from '../../shell/base-command.ts';
import { configArgs, configFlags, sourcesAndLastWord, targetFlag } from '../../shell/config-flags.ts';

export default class ConfigTest extends BaseCommand {
  static override summary = "Test a config's routing against a file of requests and expectations.";
  static override description =
    "Each case runs as in 'config explain', on a proxy that has just started. The exit status is 1 if one fails. " +
    'The rules that no case reached are listed.';
  static override examples = ['<%= config.bin %> config test haproxy.cfg cases.yaml'];
  static override strict = false;
  static override args = { ...configArgs, cases: Args.string({ description: 'A YAML or JSON file of cases.' }) };
  static override flags = {
    ...configFlags,
    target: targetFlag,
    strict: Flags.boolean({ summary: 'Also fail a case whose answer is in doubt.' }),
  };

  async run(): Promise<void> {
    const parsed = await this.parse(ConfigTest);
    const { json, target, strict } = parsed.flags;
    const [sources, path] = await sourcesAndLastWord(parsed, 'a file of cases');
    const cases = await readCases(path);
    const result = await runSuite(await loadExplainer(sources, target), cases, strict);
    if (result.failed > 0) process.exitCode = 1;
    if (json) printJson(result);
    else print(reportSuite(result, paintFor()));
  }
}
