import type { Options } from '../syntax/tree.ts';
import type { Captures, Getter } from './binding.ts';
import {
  type Escape,
  escapeCapture,
  escapeHeaderValue,
  escapeStructuredData,
  escapeUri,
  hex,
  hexAddress,
} from './escapes.ts';
import { type Source, sampleText } from './sources.ts';

export type Writer<Context> = (context: Context) => string;

/** Writes one item with no JSON or CBOR. In `headerSafe` text, samples lose their control bytes, quotes and dash. */
export function plainWriter<C>(source: Source<C>, options: Options, headerSafe: boolean): Writer<C> {
  const absent = options.Q ? '""' : options.M ? '-' : '';
  switch (source.kind) {
    case 'bare':
      return source.get;
    case 'number':
      return numberWriter(source, options);
    case 'port': {
      const { get } = source;
      return (context) => {
        const port = get(context);
        return port === undefined ? absent : options.X ? hex(port, 4) : `${port}`;
      };
    }
    case 'address':
      return textWriter(source.get, options.X ? hexAddress : decoration(options), absent);
    case 'text':
      return textWriter(source.get, decoration(options), absent);
    case 'request':
      return textWriter(source.get, decoration(options, escapeUri), options.Q ? '""' : '');
    case 'captures':
      return capturesWriter(source.get, source.braced, options);
    case 'sample': {
      const { get } = source;
      const text: Getter<C, string | undefined> = (context) => sampleText(get(context), options.bin);
      if (headerSafe) return textWriter(text, decoration({ E: options.E }, escapeHeaderValue), '');
      return textWriter(text, decoration(options), absent);
    }
  }
}

/** The item's own escaping, then `+E`, then `+Q`. Undefined when text stays as it is. */
function decoration({ E, Q }: Options, own?: Escape): Escape | undefined {
  const inner: Escape | undefined = !E ? own : own ? (text) => escapeStructuredData(own(text)) : escapeStructuredData;
  if (!Q) return inner;
  return inner ? (text) => `"${inner(text)}"` : (text) => `"${text}"`;
}

function textWriter<C>(get: Getter<C, string | undefined>, decorate: Escape | undefined, absent: string): Writer<C> {
  if (!decorate) return (context) => get(context) || absent;
  return (context) => {
    const text = get(context);
    return text ? decorate(text) : absent;
  };
}

function numberWriter<C>(source: Source<C> & { kind: 'number' }, options: Options): Writer<C> {
  const { get, marked, hexDigits, digits } = source;
  if (options.X && hexDigits) return (context) => hex(get(context), hexDigits);
  if (digits) return (context) => `${get(context)}`.padStart(digits, '0');
  if (marked) return (context) => (marked(context) ? `+${get(context)}` : `${get(context)}`);
  return (context) => `${get(context)}`;
}

function capturesWriter<C>(get: Getter<C, Captures>, braced: boolean, { E, Q }: Options): Writer<C> {
  const quote = Q ? '"' : '';
  const [open, separator, close] = braced ? [`${quote}{`, '|', `}${quote}`] : [quote, `${quote} ${quote}`, quote];
  const absent = braced || Q ? '' : '-';
  const escaped = decoration({ E }, escapeCapture) ?? escapeCapture;
  return (context) => {
    const slots = get(context);
    if (!slots || slots.length === 0) return '';
    let text = open;
    for (let index = 0; index < slots.length; index++) {
      const slot = slots[index];
      if (index > 0) text += separator;
      text += slot === undefined ? absent : escaped(slot);
    }
    return text + close;
  };
}
