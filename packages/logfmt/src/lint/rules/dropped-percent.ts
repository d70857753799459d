import type { FormatRule } from '../rule.ts';

export const droppedPercent: FormatRule = {
  name: 'dropped-percent',
  severity: 'warning',
  summary: 'A lone `%` before punctuation is not written.',
  explanation: 'HAProxy drops it without a word. Before 3.0 this also befalls named items: `%(ip)ci` writes `(ip)ci`.',
  example: { bad: 'load=50%, %ci', good: 'load=50%%, %ci' },
  *check({ format, release }) {
    for (const { kind, span } of format.items) {
      if (kind !== 'text') continue;
      for (const { 0: pair, index } of format.source.slice(span.start, span.end).matchAll(/%./gs)) {
        const at = { start: span.start + index, end: span.start + index + 1 };
        if (pair === '%(') {
          const message = `HAProxy ${release} has no named items, and writes this one as plain text`;
          yield { message, span: { ...at, end: span.end }, help: 'Remove the name, or move to 3.0 or later.' };
        } else if (pair !== '%%') {
          const fix = { safe: false, edits: [{ span: at, text: '%%' }] };
          yield { message: "this '%' is not written", span: at, help: "Write '%%' for a percent sign.", fix };
        }
      }
    }
  },
};
