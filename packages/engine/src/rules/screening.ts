import { CACHEABLE_STATUSES } from '../http/caching.ts';
// Options that look at a whole message before it may go on.
import type { Head } from '../http/head.ts';
import { flag, keywordTable, last } from '../load/keywords.ts';
import type { Feature } from '../load/loader.ts';
import { tracedStep } from '../sample/tracer.ts';
import { Outcome, type Step } from '../state/stages.ts';
import type { Stream } from '../stream/stream.ts';
import { Verdict } from './action.ts';
import { removeFields } from './actions/headers.ts';
import { deny, errorPage } from './answers.ts';
import { waitForBody } from './body.ts';

const CACHEABLE_METHODS = ['GET', 'HEAD', 'OPTIONS', 'TRACE'];
const KEEPS_COOKIES_PRIVATE =
  /(?:^|,)\s*(?:private|no-store|no-cache(?:="set-cookie.*)?|(?:max-age|s-maxage)=0)\s*(?:,|$)/i;

const isOddName = (name: string): boolean => /[^a-z\d-]/.test(name);

function refuse(stream: Stream, status: number): Outcome {
  deny(stream, errorPage(status)(stream));
  return Outcome.Stop;
}

const bufferRequest: Step = (stream) => {
  const verdict = waitForBody(stream, 'request', stream.backend.timeouts.httpRequest);
  return verdict === Verdict.Wait ? Outcome.Wait : verdict === Verdict.Stop ? Outcome.Stop : Outcome.Next;
};

const NAME_POLICIES: Record<string, Step | undefined> = {
  preserve: undefined,
  delete({ request }) {
    removeFields(request.head as Head, isOddName);
    return Outcome.Next;
  },
  reject(stream) {
    const head = stream.request.head as Head;
    for (let index = 0; index < head.count; index++) if (isOddName(head.name(index))) return refuse(stream, 403);
    return Outcome.Next;
  },
};

/** Whether a shared cache may keep this response together with the cookies that it sets. */
function mayCacheCookies({ request, response }: Stream): boolean {
  const head = response.head as Head;
  const control = head.getAll('cache-control').join(',');
  if (KEEPS_COOKIES_PRIVATE.test(control) || head.getAll('pragma').includes('no-cache')) return false;
  return (
    /\bpublic\b/i.test(control) ||
    (CACHEABLE_STATUSES.has(head.status) && CACHEABLE_METHODS.includes(request.head?.method ?? ''))
  );
}

const checkCache: Step = (stream) =>
  stream.response.head?.get('set-cookie') !== undefined && mayCacheCookies(stream) ? refuse(stream, 502) : Outcome.Next;

const KEYWORDS = keywordTable('proxy', {
  buffers: flag('option http-buffer-request'),
  namePolicy: last(
    'option http-restrict-req-hdr-names',
    (args) => NAME_POLICIES[args.oneOf(Object.keys(NAME_POLICIES))],
  ),
  checksCache: flag('option checkcache'),
  usesProxyHeaders: flag('option http-use-proxy-header'),
});

export const screening: Feature = {
  keywords: [KEYWORDS],
  configureProxy(site) {
    const { stages, options, section, isBackend } = site.proxy;
    const { buffers, namePolicy, checksCache, usesProxyHeaders } = KEYWORDS.read(section, site);
    if (buffers) stages.prepare.push(bufferRequest);
    if (namePolicy) stages.answer.push(tracedStep(namePolicy, 'option http-restrict-req-hdr-names', site));
    // After the cookies that the proxy itself inserts.
    if (checksCache && isBackend) stages.deliver.push((stream) => (stream.isHttp ? checkCache(stream) : Outcome.Next));
    options.useProxyHeaders = usesProxyHeaders;
  },
};
