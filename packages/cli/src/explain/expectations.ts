import type { Explanation } from '@haproxyctl/engine';
import type { Expectation, ExpectedHeaders } from './cases.ts';

export interface Mismatch {
  /** The key under `expect`, such as `backend` or `request.headers.host`. */
  readonly what: string;
  readonly expected: unknown;
  readonly actual: unknown;
}

/** A name or a header such as `1` is a number to YAML, so values are compared as text. */
function compare(what: string, expected: unknown, actual: unknown = null): Mismatch[] {
  const agree = expected === null || actual === null ? expected === actual : `${expected}` === `${actual}`;
  return expected === undefined || agree ? [] : [{ what, expected, actual }];
}

/** Several lines of one header mean what their values do with commas between them (RFC 9110, 5.3). */
function compareHeaders(
  prefix: string,
  expected: ExpectedHeaders = {},
  actual: Record<string, readonly string[]> = {},
): Mismatch[] {
  const byName = new Map(Object.entries(actual));
  return Object.entries(expected).flatMap(([name, value]) =>
    compare(
      `${prefix}.${name}`,
      value === null ? null : [value].flat().join(', '),
      byName.get(name.toLowerCase())?.join(', '),
    ),
  );
}

/** Where the balancer is free to choose, a case must allow each server that it might, or it would pass by luck. */
function compareServer({ server: expected }: Expectation, { server, candidates }: Explanation): Mismatch[] {
  if (expected === undefined || expected === null || server === null) return compare('server', expected, server);
  const allowed = [expected].flat().map(String);
  if (candidates.every((name) => allowed.includes(name))) return [];
  return [{ what: 'server', expected, actual: candidates.length > 1 ? candidates : server }];
}

export function mismatchesOf(expected: Expectation, explanation: Explanation): Mismatch[] {
  const { request, response } = explanation;
  return [
    ...(['frontend', 'outcome', 'backend', 'endedIn', 'location'] as const).flatMap((key) =>
      compare(key, expected[key], explanation[key]),
    ),
    ...compareServer(expected, explanation),
    ...compare('status', expected.status, response?.status),
    ...compareHeaders('headers', expected.headers, response?.headers),
    ...compare('body', expected.body, response?.body),
    ...compare('request.method', expected.request?.method, request?.method),
    ...compare('request.uri', expected.request?.uri, request?.uri),
    ...compareHeaders('request.headers', expected.request?.headers, request?.headers),
  ];
}
