import { typeOfExpression } from '../catalog/samples.ts';
import { findTag, TAGS, type Tag } from '../catalog/tags.ts';
import { printExpression } from '../syntax/print.ts';
import { NEWEST_RELEASE } from '../syntax/releases.ts';
import { type ExpressionItem, FormatError, type TagItem } from '../syntax/tree.ts';
import { SHAPES, type Shape } from './shapes.ts';

export type FieldType = 'number' | 'boolean' | 'text' | 'address' | 'date' | 'captures';

/** One value of a format: what it is called, what it looks like, and how it was escaped. */
export interface Field {
  readonly name: string;
  readonly type: FieldType;
  readonly description: string;
  readonly shape: Shape;
  /** `+Q` put it in quotes. */
  readonly quoted: boolean;
  readonly hex: boolean;
  /** It may have a `+` before it. */
  readonly mayBeMarked: boolean;
  /** HAProxy never writes `-` in its place. */
  readonly alwaysPresent: boolean;
  /** Unprintable bytes and a few others were written as `#22`. */
  readonly hashEscapes: boolean;
  /** `json-bytes` spells each byte of a UTF-8 sequence on its own, where `json` spells the character. */
  readonly backslashEscapes?: 'plain' | 'json' | 'json-bytes';
  /** For `%[capture.req.hdr(0)]` and its like. */
  readonly capture?: { readonly side: 'request' | 'response'; readonly slot: number };
}

const SHAPE_BY_TAG: Partial<Record<Tag['name'], Shape>> = {
  CC: SHAPES.text,
  CS: SHAPES.text,
  HP: SHAPES.path,
  HPO: SHAPES.path,
  HQ: SHAPES.query,
  HU: SHAPES.uri,
  ID: SHAPES.text,
  hr: SHAPES.block,
  hrl: SHAPES.list,
  hs: SHAPES.block,
  hsl: SHAPES.list,
  ms: SHAPES.milliseconds,
  r: SHAPES.request,
  t: SHAPES.date,
  tr: SHAPES.date,
  ts: SHAPES.termination,
  tsc: SHAPES.terminationWithCookies,
};

const HASH_ESCAPED = new Set(['HM', 'HP', 'HPO', 'HQ', 'HU', 'HV', 'r', 'hr', 'hrl', 'hs', 'hsl']);

/** Fetches that carry the same value as a tag. */
const FIELD_BY_FETCH = new Map(
  Object.entries({
    be_name: 'backend',
    'capture.req.method': 'method',
    'capture.req.uri': 'uri',
    'capture.req.ver': 'http_version',
    dst: 'frontend_ip',
    dst_port: 'frontend_port',
    fe_name: 'frontend',
    hostname: 'hostname',
    method: 'method',
    path: 'path',
    pid: 'pid',
    src: 'client_ip',
    src_port: 'client_port',
    srv_name: 'server',
    ssl_fc_cipher: 'ssl_cipher',
    ssl_fc_protocol: 'ssl_version',
    status: 'status',
    'txn.status': 'status',
    'txn.sess_term_state': 'termination_state',
    'unique-id': 'unique_id',
    url: 'uri',
  }),
);

/** Keys that the reader itself fills, and that a sample's name must not take. */
const RESERVED = new Set(['__proto__', 'event', 'file', 'line', 'marked', 'truncated']);

function shapeOfTag(tag: Tag, hex: boolean): Shape {
  if (hex && tag.name === 'Ts') return SHAPES.hexTimestamp;
  const own = hex ? undefined : SHAPE_BY_TAG[tag.name];
  if (own) return own;
  if (tag.type === 'number') return hex ? SHAPES.hex : SHAPES.integer;
  if (tag.type === 'address') return hex ? SHAPES.hexAddress : SHAPES.address;
  return tag.type === 'date' ? SHAPES.zonedDate : SHAPES.name;
}

export function fieldOfTag({ name, options, span }: TagItem): Field {
  const tag = findTag(name);
  if (!tag) throw new FormatError({ message: `there is no tag '%${name}'`, span });
  const hex = Boolean(options.X && tag.hex);
  const shape = shapeOfTag(tag, hex);
  return {
    name: tag.field,
    type: tag.type,
    description: tag.description,
    shape,
    quoted: Boolean(options.Q) && tag.type !== 'number' && shape.template === undefined,
    hex,
    mayBeMarked: Boolean(tag.marked),
    alwaysPresent: tag.type === 'number' && !tag.field.endsWith('_port'),
    hashEscapes: HASH_ESCAPED.has(tag.name),
    backslashEscapes: options.E && (tag.untrusted || tag.name === 'ID') ? 'plain' : undefined,
  };
}

/** `var(txn.user),lower` gives `var_txn_user_lower`. */
export function identifierOf(text: string): string {
  return (text.match(/[A-Za-z0-9]+/g) ?? ['field']).join('_');
}

/**
 * A sample is called after the tag that carries the same value; else by its own `%(name)`; else by the key that the
 * format writes before it, as in `user=` or `"user":"`; else after its expression.
 */
export function fieldOfSample(item: ExpressionItem, textBefore: string, taken: ReadonlySet<string>): Field {
  const { fetch, converters } = item.expression;
  const json = converters.at(-1)?.name === 'json' ? converters.at(-1) : undefined;
  const expression = { ...item.expression, converters: json ? converters.slice(0, -1) : converters };
  const plainFetch = expression.converters.length === 0 ? fetch.name : '';
  const source = printExpression(expression);
  const key = /([A-Za-z_][\w.-]*)(?:=|": ?)"?$/.exec(textBefore.slice(-80))?.[1];
  const isFree = (name?: string): boolean => Boolean(name && !taken.has(name) && !RESERVED.has(name));
  let name = [FIELD_BY_FETCH.get(plainFetch), item.label?.name, key, identifierOf(source)].find(isFree);
  for (let count = 2; !name; count++) name = [`${identifierOf(source)}_${count}`].find(isFree);

  const sampleType = item.label?.type || typeOfExpression(expression, NEWEST_RELEASE);
  const isNumber = sampleType === 'sint' || TAGS.some((tag) => tag.field === name && tag.type === 'number');
  const side = ({ 'capture.req.hdr': 'request', 'capture.res.hdr': 'response' } as const)[plainFetch];
  const jsonEscapes = json && (json.args[0]?.value.startsWith('utf8') ? 'json' : 'json-bytes');
  return {
    name,
    type: sampleType === 'bool' ? 'boolean' : isNumber ? 'number' : 'text',
    description: `The sample ${source}`,
    shape:
      sampleType === 'sint' || sampleType === 'bool'
        ? SHAPES.integer
        : plainFetch === 'src' || plainFetch === 'dst'
          ? SHAPES.address
          : SHAPES.text,
    quoted: Boolean(item.options.Q),
    hex: false,
    mayBeMarked: false,
    alwaysPresent: false,
    hashEscapes: false,
    backslashEscapes: item.options.E ? 'plain' : jsonEscapes,
    capture: side && { side, slot: Number(fetch.args[0]?.value) },
  };
}
