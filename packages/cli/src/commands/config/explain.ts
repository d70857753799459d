import { Args } from '@oclif/core';
import { loadExplainer } from '../../explain/explainer.ts';
import { questionFlags, questionOf } from '../../explain/flags.ts';
import { tellStory } from '../../explain/story.ts';
import { paintFor } from '../../output/colour.ts';
import { print, printJson } from '../../output/print.ts';
import { BaseCommand } from '../../shell/base-command.ts';
import { configArgs, configFlags, sourcesAndLastWord, targetFlag } from '../../shell/config-flags.ts';

export default class ConfigExplain extends BaseCommand {
  static override summary = 'Show where a request goes under a config, and why, rule by rule.';
  static override description =
    "It runs the engine's own rules with no socket opened and no name looked up, and needs no certificate. It says " +
    'so where a keyword that it cannot run could change the answer.';
  static override examples = [
    '<%= config.bin %> config explain haproxy.cfg https://shop.test/api/cart',
    "<%= config.bin %> config explain haproxy.cfg http://shop.test/admin -X POST -H 'Cookie: id=1' --src 10.0.0.7",
    "<%= config.bin %> config explain haproxy.cfg http://shop.test/ --table 'web 192.0.2.1 http_req_rate=500'",
  ];
  static override strict = false;
  static override args = { ...configArgs, url: Args.string({ description: 'An http, https, tcp or tls URL.' }) };
  static override flags = { ...configFlags, ...questionFlags, target: targetFlag };

  async run(): Promise<void> {
    const parsed = await this.parse(ConfigExplain);
    const [sources, url] = await sourcesAndLastWord(parsed, 'a URL');
    const question = await questionOf(url, parsed.flags);
    const explanation = await (await loadExplainer(sources, parsed.flags.target)).explain(question);
    if (parsed.flags.json) printJson(explanation);
    else print(tellStory(explanation, paintFor()));
  }
}
