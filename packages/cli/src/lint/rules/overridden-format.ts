import { describePlace, placeKey } from '@haproxyctl/engine/config';
import { choosesLogFormat, formatsInForce } from '../outline/log-formats.ts';
import type { WarningRule } from '../rule.ts';

export const overriddenFormat: WarningRule = {
  name: 'overridden-format',
  summary: 'A `log-format` is replaced by a later `option httplog` or another format',
  explanation: `\`log-format\`, \`option httplog\`, \`option httpslog\` and \`option tcplog\` all set the same thing, and
the last one wins. A format in \`defaults\` is reported only if no frontend keeps it.`,
  wrong: `frontend web
  bind :80
  log-format "%ci %ST"
  option httplog`,
  right: `frontend web
  bind :80
  log-format "%ci %ST"`,

  *check({ config, proxies }) {
    const settled = new Set(proxies.flatMap(formatsInForce).map(placeKey));
    for (const { settings, kind } of config.sections) {
      if (kind === 'backend') continue;
      const choices = settings.filter(choosesLogFormat);
      const winner = choices.at(-1);
      for (const setting of choices) {
        if (!winner || setting === winner || setting.keyword !== 'log-format' || settled.has(placeKey(setting)))
          continue;
        // A frontend that states a format of its own means to replace the inherited one.
        if (setting.inheritedFrom && winner.keyword === 'log-format') continue;
        settled.add(placeKey(setting));
        const where = describePlace(winner.place, setting.place);
        yield {
          place: setting.place,
          message: `this format is never used: the '${winner.keyword}' on ${where} overrides it`,
          hint: `remove ${where}, or this line`,
        };
      }
    }
  },
};
