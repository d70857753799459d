import { JSON_SAFE_ITEMS } from '../../catalog/escapable.ts';
import type { TagName } from '../../catalog/tags.ts';
import { isAtLeast } from '../../syntax/releases.ts';
import type { ValueItem } from '../../syntax/tree.ts';
import { holdsPeerText, isEncoded, quoteItem } from '../items.ts';
import { jsonTemplate } from '../json-template.ts';
import type { FormatFix, FormatRule } from '../rule.ts';

function remedy(item: ValueItem): { help: string; fix?: FormatFix } {
  const isPlain = !item.options.E && !item.options.Q;
  if (item.kind === 'expression') {
    const { end } = item.expression.span;
    const fix = item.options.E
      ? undefined
      : { safe: false, edits: [{ span: { start: end, end }, text: ',json(utf8s)' }] };
    return { help: "End the expression with the converter 'json(utf8s)'", fix };
  }
  const text = JSON_SAFE_ITEMS[item.name as TagName];
  if (!text) return { help: "Write each value as an expression, such as '%[capture.req.hdr(0),json(utf8s)]'" };
  return { help: `Write '${text}'`, fix: isPlain ? { safe: false, edits: [{ span: item.span, text }] } : undefined };
}

export const unescapedJson: FormatRule = {
  name: 'unescaped-json',
  severity: 'warning',
  summary: 'Text from a client can break a JSON line.',
  explanation:
    'One `"` or `\\` in a header or URI makes the line invalid, or adds keys to it. `+E` is no cure: it writes `\\]`, ' +
    'which is not JSON. Use the converter `json(utf8s)`, or `%{+json}o` from 3.0 on.',
  example: { bad: '{"agent":"%[capture.req.hdr(0)]"}', good: '{"agent":"%[capture.req.hdr(0),json(utf8s)]"}' },
  *check(subject) {
    const orEncode = isAtLeast(subject.release, '3.0') ? ", or let '%{+json}o' encode the whole line." : '.';
    for (const { item } of jsonTemplate(subject.format)?.slots ?? []) {
      if (isEncoded(item) || !holdsPeerText(item, subject.release)) continue;
      const { span } = item;
      const isEscaped = item.kind === 'expression' && item.expression.converters.some(({ name }) => name === 'json');
      if (isEscaped) {
        if (item.options.E) yield { message: "'+E' escapes this JSON text a second time", span, help: "Remove '+E'." };
        continue;
      }
      const { help, fix } = remedy(item);
      const message = item.options.E
        ? `'+E' does not escape ${quoteItem(subject, item)} for JSON: it writes '\\]'`
        : `${quoteItem(subject, item)} puts text from the client into JSON unescaped`;
      yield { message, span, help: help + orEncode, fix };
    }
  },
};
