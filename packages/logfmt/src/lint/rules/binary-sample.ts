import { typeOfExpression } from '../../catalog/samples.ts';
import { quoteItem } from '../items.ts';
import type { FormatRule } from '../rule.ts';

/** Typed as binary, but in practice the text of a message or of a token. */
const USUALLY_TEXT = /body|payload|b64dec|bytes|^fix_|^mqtt_|^aes_|^jwt_/;

export const binarySample: FormatRule = {
  name: 'binary-sample',
  severity: 'warning',
  summary: 'Raw bytes are written into a log line.',
  explanation: 'A binary sample is cut at its first zero byte, and the rest may be unprintable.',
  example: { bad: '%[ssl_c_sha1]', good: '%[ssl_c_sha1,hex]' },
  *check(subject) {
    if (!subject.isLog) return;
    for (const item of subject.values) {
      if (item.kind !== 'expression' || item.options.bin) continue;
      const { fetch, converters, span } = item.expression;
      if (typeOfExpression(item.expression, subject.release) !== 'bin') continue;
      if (USUALLY_TEXT.test((converters.at(-1) ?? fetch).name)) continue;
      yield {
        message: `${quoteItem(subject, item)} is binary, and is cut at its first zero byte`,
        span: item.span,
        help: "End the expression with the converter 'hex' or 'base64'.",
        fix: { safe: false, edits: [{ span: { start: span.end, end: span.end }, text: ',hex' }] },
      };
    }
  },
};
