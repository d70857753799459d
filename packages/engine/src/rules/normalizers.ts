// The normalizers of `normalize-uri`, after RFC 3986, 6.2.2.
import type { Arguments } from '../load/arguments.ts';
import type { PartName } from './actions/target.ts';

interface Normalizer {
  readonly part: PartName;
  /** The word that may follow its name. */
  readonly option?: 'full' | 'strict';
  /** Nothing for a text that is not valid. */
  normalize(text: string, withOption: boolean): string | undefined;
}

function stripDotDot(path: string, full: boolean): string {
  const segments = path.split('/').slice(1);
  const kept: string[] = [];
  for (const segment of segments) {
    if (segment !== '..') kept.push(segment);
    else if (kept.length > 0 && kept.at(-1) !== '..') kept.pop();
    else if (!full) kept.push(segment);
  }
  if (segments.at(-1) === '..' && kept.at(-1) !== '..') kept.push('');
  return `/${kept.join('/')}`;
}

function eachEscape(change: (sequence: string) => string): Normalizer {
  return {
    part: 'pathq',
    option: 'strict',
    normalize: (text, strict) =>
      strict && /%(?![\da-f]{2})/i.test(text) ? undefined : text.replace(/%[\da-f]{2}/gi, change),
  };
}

function decodeUnreserved(sequence: string): string {
  const char = String.fromCharCode(Number.parseInt(sequence.slice(1), 16));
  return /[\w.~-]/.test(char) ? char : sequence;
}

function byName(left: string, right: string): number {
  const [one, other] = [left, right].map((parameter) => parameter.split('=', 1)[0]);
  return one < other ? -1 : Number(one > other);
}

const NORMALIZERS: Record<string, Normalizer> = {
  'fragment-encode': { part: 'pathq', normalize: (text) => text.replaceAll('#', '%23') },
  'fragment-strip': { part: 'pathq', normalize: (text) => text.split('#', 1)[0] },
  'path-merge-slashes': { part: 'path', normalize: (path) => path.replace(/\/{2,}/g, '/') },
  'path-strip-dot': { part: 'path', normalize: (path) => path.replace(/(?<=\/)\.(?:\/|$)/g, '') },
  'path-strip-dotdot': { part: 'path', option: 'full', normalize: stripDotDot },
  'percent-decode-unreserved': eachEscape(decodeUnreserved),
  'percent-to-uppercase': eachEscape((sequence) => sequence.toUpperCase()),
  'query-sort-by-name': { part: 'query', normalize: (query) => query.split('&').sort(byName).join('&') },
};

export function readNormalizer(args: Arguments): { part: PartName; normalize(text: string): string | undefined } {
  const { part, option, normalize } = NORMALIZERS[args.oneOf(Object.keys(NORMALIZERS))];
  const withOption = option !== undefined && args.accept(option);
  return { part, normalize: (text) => normalize(text, withOption) };
}
