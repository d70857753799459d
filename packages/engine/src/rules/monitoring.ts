import type { Head } from '../http/head.ts';
import type { Arguments } from '../load/arguments.ts';
import { each, flag, keywordTable, last } from '../load/keywords.ts';
import type { Feature, Site } from '../load/loader.ts';
import { type Condition, compileCondition } from '../sample/condition.ts';
import { blaming } from '../sample/expression.ts';
import { pathAndQuery } from '../sample/fetches/url.ts';
import { isInNetwork, type Network, parseNetwork } from '../sample/pattern/network.ts';
import { lineFor, tracedTest } from '../sample/tracer.ts';
import { Outcome, type SessionStep, type Step } from '../state/stages.ts';
import { Cause } from '../state/termination.ts';
import { errorReply } from '../stream/replies.ts';
import type { Stream } from '../stream/stream.ts';
import { answerLocally } from './answers.ts';

function readFailure(args: Arguments, site: Site): Condition {
  return compileCondition(args, site, 'frontend-http-request') ?? args.fail("'monitor fail' expects 'if' or 'unless'");
}

export function readNetwork(args: Arguments): Network {
  const { text, place } = args.word('a network');
  return blaming(place, () => parseNetwork(text, true));
}

function monitorStep(site: Site, uri: string, failures: readonly Condition[]): Step {
  const hasUri = ({ request }: Stream): boolean => {
    const { target } = request.head as Head;
    return (uri[0] === '/' ? pathAndQuery(target) : target) === uri;
  };
  const isProbe = tracedTest(hasUri, lineFor(site.proxy, ['monitor-uri']), site);
  return (stream) => {
    if (stream.frontend !== site.proxy || !isProbe(stream)) return Outcome.Next;
    stream.logLevel = 'silent';
    answerLocally(stream, errorReply(stream, failures.some((failed) => failed(stream)) ? 503 : 200));
    return Outcome.Stop;
  };
}

/** The old ways to answer a probe, before it has sent anything. */
function greetingStep(greeting: string, network?: Network): SessionStep {
  return (session) => {
    if (network && !isInNetwork(session.source.ip, network)) return Outcome.Next;
    session.transport.writeText(greeting);
    session.fail(Cause.Local);
    return Outcome.Stop;
  };
}

const HTTP_GREETING = 'HTTP/1.0 200 OK\r\n\r\n';

const KEYWORDS = keywordTable('proxy', {
  uri: last('monitor-uri', (args) => args.text('a URI')),
  failures: each('monitor fail', readFailure),
  network: last('monitor-net', readNetwork),
  healthMode: flag('mode health'),
});

export const monitoring: Feature = {
  keywords: [KEYWORDS],
  configureProxy(site) {
    const { proxy } = site;
    const { uri, failures, network, healthMode } = KEYWORDS.read(proxy.section, site);
    if (uri) proxy.stages.prepare.push(monitorStep(site, uri, failures));
    if (network) proxy.stages.connection.push(greetingStep(proxy.mode === 'http' ? HTTP_GREETING : '', network));
    const speaksHttp = proxy.section.settings.some(({ keyword }) => keyword === 'option httpchk');
    if (healthMode) proxy.stages.session.push(greetingStep(speaksHttp ? HTTP_GREETING : 'OK\n'));
  },
};
