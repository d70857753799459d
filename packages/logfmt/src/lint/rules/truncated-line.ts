import { type FormatItem, isValueItem } from '../../syntax/tree.ts';
import { slotsOf, tagOf } from '../items.ts';
import { jsonTemplate } from '../json-template.ts';
import type { FormatRule, Subject } from '../rule.ts';

/** The default of both `len` and `tune.http.logurilen`. */
const DEFAULT_LIMIT = 1024;
const USUAL_WIDTHS = { number: 2, address: 12, date: 24, text: 8, captures: 0 };

function holdsUri(item: FormatItem): boolean {
  if (item.kind === 'expression') return item.expression.fetch.name === 'capture.req.uri';
  return item.kind === 'tag' && ['r', 'HU', 'HP', 'HPO', 'HQ'].includes(item.name);
}

/** The width of an item with its captures full, and ordinary values elsewhere. */
function widthOf(item: FormatItem, { format, captureLengths }: Subject): number {
  if (!isValueItem(item)) return item.kind === 'defaults' || format.encoding ? 0 : item.text.length;
  const key = format.encoding ? `"${item.label?.name}": "", `.length : 0;
  const captured = slotsOf(item, captureLengths).reduce((sum, length) => sum + length + 1, 0);
  return key + (captured || USUAL_WIDTHS[tagOf(item)?.type ?? 'text']);
}

export const truncatedLine: FormatRule = {
  name: 'truncated-line',
  severity: 'warning',
  summary: 'Lines can be longer than the log target takes.',
  explanation:
    'A line is cut at the `len` of its `log` line, and a URI at `tune.http.logurilen`; both are 1024 by default. The rule ' +
    'adds up full captures and ordinary values. It counts a URI at its limit when that limit was raised, or when the ' +
    'line is JSON or CBOR, which a cut makes unreadable.',
  example: {
    bad: '%ci %hr',
    good: '%ci %[capture.req.hdr(0)]',
    context: { logLength: 1024, captureLengths: { request: [64, 2000], response: [] } },
  },
  *check(subject) {
    const { format, logLength, uriLength = DEFAULT_LIMIT } = subject;
    if (!subject.isLog) return;
    const isStructured = Boolean(format.encoding ?? jsonTemplate(format));
    const countsUri = logLength !== undefined && (isStructured || uriLength > DEFAULT_LIMIT);
    const uri = countsUri ? format.items.find(holdsUri) : undefined;
    const limit = logLength ?? DEFAULT_LIMIT;

    let width = 0;
    let cutAt: FormatItem | undefined;
    for (const item of format.items) {
      width += widthOf(item, subject) + (item === uri ? uriLength : 0);
      if (width > limit) cutAt ??= item;
    }
    if (!cutAt) return;
    const enough = Math.min(65535, 2 ** Math.ceil(Math.log2(width)));
    yield {
      message: `${uri ? 'with a long URI, ' : ''}a line can reach about ${width} bytes, and is cut at ${limit}`,
      span: cutAt.span,
      help: `Put 'len ${enough}' on the log line. URIs have a limit of their own, tune.http.logurilen (now ${uriLength}).`,
    };
  },
};
