import { fieldsOf, type Piece, piecesOf } from '../../read/pieces.ts';
import { SHAPES } from '../../read/shapes.ts';
import { parseFormat } from '../../syntax/parse.ts';
import { FormatError } from '../../syntax/tree.ts';
import { jsonSchemaOf } from './json-schema.ts';
import { type Dialect, patternOf } from './pattern.ts';

export const EXPORT_TARGETS = ['regex', 'grok', 'vrl', 'json-schema'] as const;
export type ExportTarget = (typeof EXPORT_TARGETS)[number];

export interface ExportOptions {
  /** The lines still have their syslog header, as they do in a file. */
  readonly syslog?: boolean;
}

const REGEX: Dialect = (name, body) => `(?<${name}>${body})`;
const RUST: Dialect = (name, body) => `(?P<${name}>${body})`;
/** Elasticsearch and OpenSearch refuse a whole line whose `int` needs more than 32 bits. Logstash knows no `long`. */
const ALWAYS_SMALL = /^(status|retries|pid|time_(connect|handshake|request|response)|\w+_(port|connections|queue))$/;
const GROK: Dialect = (name, body, stock) => {
  if (!stock) return REGEX(name, body);
  return `%{${stock}:${name}${stock !== 'INT' ? '' : ALWAYS_SMALL.test(name) ? ':int' : ':long'}}`;
};

/** A program for Vector's `remap` transform. */
function vrlOf(pieces: readonly Piece[], syslog: boolean): string {
  const { text, groups } = patternOf(pieces, RUST, syslog);
  const conversions = [...groups].flatMap(([name, { type, hex, shape }]) => {
    if (type === 'number') return [`.${name} = parse_int(.${name}, ${hex ? 16 : 10}) ?? null`];
    if (type !== 'date' || shape === SHAPES.json) return [];
    return [
      `.${name} = parse_timestamp(.${name}, "%d/%b/%Y:%H:%M:%S${shape === SHAPES.date ? '%.3f' : ' %z'}") ?? null`,
    ];
  });
  return [`. |= parse_regex!(.message, r'${text.replaceAll("'", '\\x27')}')`, ...conversions].join('\n');
}

/** A format as another tool's parser or schema, with the reader's field names. Throws a `FormatError`. */
export function exportFormat(source: string, target: ExportTarget, { syslog = false }: ExportOptions = {}): string {
  const format = parseFormat(source);
  const pieces = piecesOf(format);
  if (target === 'json-schema') return JSON.stringify(jsonSchemaOf(fieldsOf(pieces)), null, 2);
  if (format.encoding === 'cbor') {
    throw new FormatError({
      message: 'no pattern can read CBOR',
      span: { start: 0, end: source.length },
      help: 'Use +json.',
    });
  }
  return target === 'vrl' ? vrlOf(pieces, syslog) : patternOf(pieces, target === 'grok' ? GROK : REGEX, syslog).text;
}
