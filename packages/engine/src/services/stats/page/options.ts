import type { Style } from '../formats.ts';

/** What a request asks of the page, by the words that follow `stats uri`: `;csv`, `;up`, `?scope=web`. */
export interface PageOptions {
  readonly format: Style['format'] | 'schema' | 'html';
  readonly hidesDown: boolean;
  readonly hidesMaintenance: boolean;
  readonly still: boolean;
  /** Only proxies with this in their name are shown. */
  readonly search: string;
  /** What came of the action that led here. */
  readonly result: string;
}

const FORMATS = { csv: 'plain', typed: 'typed', 'json-schema': 'schema', json: 'json' } as const;
/** Anything that can be part of a proxy's name, and so is safe in a link and a header. */
const SEARCH = /scope=([\w.:-]{0,64})/;

export function readOptions(suffix: string): PageOptions {
  // The search form sends these two escaped.
  const text = suffix.replace(/%3[AB]/gi, decodeURIComponent);
  const has = (word: string): boolean => text.includes(`;${word}`);
  return {
    format: Object.entries(FORMATS).find(([word]) => has(word))?.[1] ?? 'html',
    hidesDown: has('up'),
    hidesMaintenance: has('no-maint'),
    still: has('norefresh'),
    search: SEARCH.exec(text)?.[1] ?? '',
    result: /;st=([A-Z]{4})/.exec(text)?.[1] ?? '',
  };
}

/** The words for the switches that are on. */
export function switchesOf({ hidesDown, hidesMaintenance, still }: PageOptions): string {
  return `${hidesDown ? ';up' : ''}${hidesMaintenance ? ';no-maint' : ''}${still ? ';norefresh' : ''}`;
}

/** The address of the page with these options, after a first word such as `;csv`. */
export function linkTo(uri: string, options: PageOptions, first = ''): string {
  return `${uri}${first}${switchesOf(options)}${options.search && `?scope=${options.search}`}`;
}
