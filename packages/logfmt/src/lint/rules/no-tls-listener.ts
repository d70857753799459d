import { quoteItem, tagOf } from '../items.ts';
import type { FormatRule } from '../rule.ts';

export const noTlsListener: FormatRule = {
  name: 'no-tls-listener',
  severity: 'warning',
  summary: 'The format reads TLS details in a frontend that has no TLS listener.',
  explanation: '`%sslv`, `%sslc` and the `ssl_fc_*`, `ssl_c_*` and `ssl_f_*` fetches need a `bind` line with `ssl`.',
  example: { bad: '%ci %sslv', good: '%ci', context: { hasTlsListener: false } },
  *check(subject) {
    if (subject.hasTlsListener !== false) return;
    for (const item of subject.values) {
      if (item.kind === 'tag' ? !tagOf(item)?.tls : !/^ssl_(fc|c|f)_/.test(item.expression.fetch.name)) continue;
      yield {
        message: `${quoteItem(subject, item)} is always empty: no listener of this frontend has TLS`,
        span: item.span,
        help: "Remove it, or add 'ssl crt FILE' to a bind line. For TLS that passes through, save req.ssl_sni in a variable.",
      };
    }
  },
};
