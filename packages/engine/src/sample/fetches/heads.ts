import type { Head } from '../../http/head.ts';
import { INCOMPLETE, parseRequestHead } from '../../http/head-parser.ts';
import { Note } from '../../state/notes.ts';
import type { Stream } from '../../stream/stream.ts';
import type { Call } from '../call.ts';
import { isResponsePhase, type Reader } from '../context.ts';
import { inspection } from '../inspection.ts';

const parsedPayload = new Note<Head>();

/** In TCP mode, the HTTP fetches read the payload as a request. It is still forwarded as it came. */
function parsePayload(stream: Stream): Head | undefined {
  const known = parsedPayload.get(stream);
  if (known) return known;
  const { held } = stream.request;
  const { heads } = stream.runtime;
  const head = heads.take();
  const end = held.length === 0 ? INCOMPLETE : parseRequestHead(held.bytes, held.start, held.end, head, false);
  if (end < 0) {
    heads.release(head);
    return end === INCOMPLETE ? inspection.wantMore() : undefined;
  }
  parsedPayload.set(stream, head);
  stream.defer(() => heads.release(head));
  return head;
}

export const requestHead: Reader<Head> = ({ stream }) =>
  stream?.isHttp === false ? parsePayload(stream) : stream?.request.head;

export const responseHead: Reader<Head> = ({ stream }) => stream?.response.head;

/** For the fetches that look at whichever message is passing. */
export function currentHead({ phase }: Call): Reader<Head> {
  return isResponsePhase(phase) ? responseHead : requestHead;
}
