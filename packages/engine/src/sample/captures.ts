import type { Setting } from '../config/model.ts';
import type { Arguments } from '../load/arguments.ts';
import { each, keywordTable, last } from '../load/keywords.ts';
import type { Feature, Site } from '../load/loader.ts';
import type { Proxy } from '../state/proxy.ts';
import { Outcome } from '../state/stages.ts';
import type { Stream } from '../stream/stream.ts';
import { lowerCase, trimBlanks } from './bytes.ts';

export type Direction = 'request' | 'response';

const DECLARATION =
  /^(?:capture (request|response) header \S+|declare capture (request|response)|(?:http-request|tcp-request content) capture .*?) len (\d+)/;

/** A frontend's capture slots. Four kinds of line declare them, and they are numbered in the order of those lines. */
export class CaptureSlots {
  /** The longest text that each slot keeps. */
  readonly lengths: Record<Direction, number[]> = { request: [], response: [] };
  readonly #declaredBy = new Map<Setting, number>();

  constructor({ section }: Proxy) {
    for (const setting of section.settings) {
      const match = DECLARATION.exec([setting.keyword, ...setting.args.map(({ text }) => text)].join(' '));
      if (!match) continue;
      const direction = (match[1] ?? match[2] ?? 'request') as Direction;
      this.#declaredBy.set(setting, this.lengths[direction].push(Number(match[3])) - 1);
    }
  }

  /** The slot that a line such as `http-request capture … len 20` has declared, or -1. */
  slotOf(setting: Setting): number {
    return this.#declaredBy.get(setting) ?? -1;
  }
}

/** Does nothing if the stream's frontend has no such slot. */
export function capture(stream: Stream, direction: Direction, slot: number, text: string): void {
  const lengths = stream.frontend.unit(CaptureSlots).lengths[direction];
  if (slot >= lengths.length) return;
  const field = direction === 'request' ? 'requestCaptures' : 'responseCaptures';
  stream[field] ??= new Array(lengths.length).fill(undefined);
  stream[field][slot] = text.slice(0, lengths[slot]);
}

function readLength(args: Arguments): number {
  args.oneOf(['len']);
  return args.integer(1);
}

function captureHeader(args: Arguments, { proxy }: Site): void {
  const direction = args.setting.keyword.includes('request') ? 'request' : 'response';
  const name = lowerCase(args.text("a header's name"));
  readLength(args);
  const slot = proxy.unit(CaptureSlots).slotOf(args.setting);
  proxy.stages[direction === 'request' ? 'arrival' : 'responseArrival'].push((stream) => {
    const value = stream[direction].head?.getAll(name).at(-1);
    if (value !== undefined) capture(stream, direction, slot, value);
    return Outcome.Next;
  });
}

const GLOBAL_KEYWORDS = keywordTable('global', {
  longestCookie: last('tune.http.cookielen', (args) => args.integer(1), 63),
});

/** Keeps the first `name=value` that begins with the given text, from the request and from the response. */
function captureCookie(args: Arguments, site: Site): void {
  const { proxy, runtime } = site;
  const start = args.text("the beginning of a cookie's name");
  const length = Math.min(readLength(args), GLOBAL_KEYWORDS.read(runtime.config.global, site).longestCookie);
  const pick = (pairs: string[] = []): string | undefined =>
    pairs
      .map((pair) => trimBlanks(pair))
      .find((pair) => pair.startsWith(start) && pair.includes('='))
      ?.slice(0, length);
  proxy.stages.arrival.push((stream) => {
    stream.requestCookie = pick(stream.request.head?.getAll('cookie').flatMap((field) => field.split(';')));
    return Outcome.Next;
  });
  proxy.stages.responseArrival.push((stream) => {
    stream.responseCookie = pick(stream.response.head?.getAll('set-cookie').map((field) => field.split(';', 1)[0]));
    return Outcome.Next;
  });
}

const KEYWORDS = keywordTable('proxy', {
  headers: each(['capture request header', 'capture response header'], captureHeader),
  cookie: last('capture cookie', captureCookie),
  slots: each('declare capture', (args) => {
    args.oneOf(['request', 'response']);
    readLength(args);
  }),
});

export const captureFeature: Feature = {
  keywords: [GLOBAL_KEYWORDS, KEYWORDS],
  configure: (site) => void GLOBAL_KEYWORDS.read(site.runtime.config.global, site),
  configureProxy: (site) => void KEYWORDS.read(site.proxy.section, site),
};
