import { toBytes } from '../../config/text.ts';
import { wishes } from '../../state/wishes.ts';
import type { Reader } from '../context.ts';
import { type Fetch, type FetchTable, fetch, plainFetch } from '../definitions.ts';
import { uniqueIdOf } from '../unique-id.ts';

function captured(field: 'requestCaptures' | 'responseCaptures'): Fetch {
  return fetch('str', (call) => {
    const slot = call.natural(0);
    return ({ stream }) => stream?.[field]?.[slot];
  });
}

function requestWord(position: number): Reader<string> {
  return ({ stream }) => stream?.request.head?.originalLine.split(' ')[position];
}

const versionName = (version: string | undefined): string | undefined =>
  version && (version === '1.0' ? 'HTTP/1.0' : 'HTTP/1.1');

/** What a stream remembers after its messages have gone, and so can give to a log. */
export const TRANSACTION: FetchTable = {
  'capture.req.hdr': captured('requestCaptures'),
  'capture.res.hdr': captured('responseCaptures'),
  'capture.req.method': plainFetch('str', requestWord(0)),
  'capture.req.uri': plainFetch('str', requestWord(1)),
  'capture.req.ver': plainFetch('str', ({ stream }) => versionName(stream?.request.head?.version)),
  'capture.res.ver': plainFetch('str', ({ stream }) =>
    versionName(stream?.response.head?.version ?? stream?.responseVersion),
  ),
  http_first_req: plainFetch('bool', ({ stream }) => stream?.isFirst),
  'unique-id': plainFetch('str', ({ stream }) => stream && uniqueIdOf(stream)),
  last_rule_file: plainFetch('str', ({ stream }) => stream?.lastRule && toBytes(stream.lastRule.file)),
  last_rule_line: plainFetch('sint', ({ stream }) => stream?.lastRule?.line),
  prio_class: plainFetch('sint', ({ stream }) => stream && (wishes.get(stream)?.priorityClass ?? 0)),
  prio_offset: plainFetch('sint', ({ stream }) => stream && (wishes.get(stream)?.priorityOffset ?? 0)),
};
