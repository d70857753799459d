import type { TagName } from '../catalog/tags.ts';
import type { Captures, Getter, Getters, SampleValue } from './binding.ts';
import { preciseDateWriter, zonedDateWriter } from './dates.ts';

/** Where an item's value comes from, and the kind of formatting that it takes. */
export type Source<C> =
  | { kind: 'number'; get: Getter<C, number>; marked?: Getter<C, boolean>; hexDigits?: number; digits?: number }
  | { kind: 'port'; get: Getter<C, number | undefined> }
  | { kind: 'address' | 'text'; get: Getter<C, string | undefined> }
  /** `bare` text takes no flags. A part of the `request` line is escaped, and stays empty when it is empty. */
  | { kind: 'bare' | 'request'; get: Getter<C, string> }
  | { kind: 'captures'; get: Getter<C, Captures>; braced: boolean }
  | { kind: 'sample'; get: Getter<C, SampleValue> };

const BAD_REQUEST = '<BADREQ>';

/** A line that was cut may lack its later words. */
function wordOf(line: string, index: 0 | 1 | 2): string {
  let start = 0;
  for (let skipped = 0; skipped < index; skipped++) {
    start = line.indexOf(' ', start) + 1;
    if (start === 0) return '';
  }
  const end = line.indexOf(' ', start);
  return end < 0 ? line.slice(start) : line.slice(start, end);
}

function withoutQuery(uri: string): string {
  const mark = uri.indexOf('?');
  return mark < 0 ? uri : uri.slice(0, mark);
}

const queryOf = (uri: string): string => uri.slice(withoutQuery(uri).length);

function pathOf(uri: string): string {
  const target = withoutQuery(uri);
  if (target.startsWith('/')) return target;
  const authority = target.indexOf('://');
  const slash = authority < 0 ? -1 : target.indexOf('/', authority + 3);
  return slash < 0 ? '' : target.slice(slash);
}

export function tagSources<C>(values: Getters<C>): Record<TagName, Source<C>> {
  const { accept_date, request_date, request, frontend, server, tls, termination_state, logged_early } = values;
  const number = (get: Getter<C, number>, marked?: Getter<C, boolean>): Source<C> => ({ kind: 'number', get, marked });
  const counter = (get: Getter<C, number>): Source<C> => ({ kind: 'number', get, hexDigits: 4 });
  const text = (get: Getter<C, string | undefined>): Source<C> => ({ kind: 'text', get });
  const date = (get: Getter<C, number>, write: (date: number) => string): Source<C> => ({
    kind: 'bare',
    get: (context) => write(get(context)),
  });
  const requestPart = (cut: (line: string) => string): Source<C> => ({
    kind: 'request',
    get: (context) => {
      const line = request(context);
      return line === undefined ? BAD_REQUEST : cut(line);
    },
  });

  return {
    ci: { kind: 'address', get: values.client_ip },
    cp: { kind: 'port', get: values.client_port },
    fi: { kind: 'address', get: values.frontend_ip },
    fp: { kind: 'port', get: values.frontend_port },
    bi: { kind: 'address', get: values.backend_source_ip },
    bp: { kind: 'port', get: values.backend_source_port },
    si: { kind: 'address', get: values.server_ip },
    sp: { kind: 'port', get: values.server_port },

    f: text(frontend),
    ft: text((context) => (tls(context) ? `${frontend(context)}~` : frontend(context))),
    b: text(values.backend),
    s: text((context) => server(context) ?? '<NOSRV>'),
    H: text(values.hostname),
    pid: counter(values.pid),

    t: date(accept_date, preciseDateWriter()),
    T: date(accept_date, zonedDateWriter('gmt')),
    Tl: date(accept_date, zonedDateWriter('local')),
    tr: date(request_date, preciseDateWriter()),
    trg: date(request_date, zonedDateWriter('gmt')),
    trl: date(request_date, zonedDateWriter('local')),
    Ts: counter((context) => Math.floor(accept_date(context) / 1000)),
    ms: { kind: 'number', get: (context) => Math.floor(accept_date(context) % 1000), hexDigits: 2, digits: 3 },

    Th: number(values.time_handshake),
    Ti: number(values.time_idle),
    TR: number(values.time_request),
    Tq: number(values.time_until_request),
    Tw: number(values.time_queue),
    Tc: number(values.time_connect),
    Tr: number(values.time_response),
    Td: number(values.time_data),
    Ta: number(values.time_active, logged_early),
    Tt: number(values.time_total, logged_early),
    Tu: number(values.time_user, logged_early),

    r: requestPart((line) => line),
    HM: requestPart((line) => wordOf(line, 0)),
    HU: requestPart((line) => wordOf(line, 1)),
    HP: requestPart((line) => withoutQuery(wordOf(line, 1))),
    HPO: requestPart((line) => pathOf(wordOf(line, 1))),
    HQ: requestPart((line) => queryOf(wordOf(line, 1))),
    HV: requestPart((line) => wordOf(line, 2) || 'HTTP/0.9'),
    ST: number(values.status),
    B: number(values.bytes_read, logged_early),
    U: number(values.bytes_uploaded),
    CC: text(values.request_cookie),
    CS: text(values.response_cookie),
    hr: { kind: 'captures', get: values.request_headers, braced: true },
    hrl: { kind: 'captures', get: values.request_headers, braced: false },
    hs: { kind: 'captures', get: values.response_headers, braced: true },
    hsl: { kind: 'captures', get: values.response_headers, braced: false },
    ID: text(values.unique_id),
    ts: { kind: 'bare', get: (context) => termination_state(context).slice(0, 2) },
    tsc: { kind: 'bare', get: termination_state },

    ac: number(values.process_connections),
    fc: number(values.frontend_connections),
    bc: number(values.backend_connections),
    sc: number(values.server_connections),
    sq: number(values.server_queue),
    bq: number(values.backend_queue),
    rc: number(values.retries, values.redispatched),
    rt: counter(values.request_counter),
    lc: counter(values.log_counter),
    OG: text(values.log_origin),
    sslv: text(values.ssl_version),
    sslc: text(values.ssl_cipher),
  };
}

/** A sample as a byte string. Bytes end at their first zero, as when HAProxy takes them for text, unless kept whole. */
export function sampleText(value: SampleValue, whole = false): string | undefined {
  if (typeof value === 'string' || value === undefined) return value;
  if (typeof value === 'boolean') return value ? '1' : '0';
  if (typeof value !== 'object') return `${value}`;
  let text = '';
  for (const byte of value) {
    if (byte === 0 && !whole) break;
    text += String.fromCharCode(byte);
  }
  return text;
}
