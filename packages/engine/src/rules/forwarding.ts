// The headers that tell a server about the client, the request and itself.

import type { Head } from '../http/head.ts';
import type { Arguments } from '../load/arguments.ts';
import { keywordTable, last } from '../load/keywords.ts';
import type { Feature } from '../load/loader.ts';
import { compileText } from '../sample/format.ts';
import { isInNetwork, type Network } from '../sample/pattern/network.ts';
import { tracedStep } from '../sample/tracer.ts';
import { UniqueIdFormat, uniqueIdOf } from '../sample/unique-id.ts';
import type { Proxy } from '../state/proxy.ts';
import { Outcome, type Step } from '../state/stages.ts';
import type { Stream } from '../stream/stream.ts';
import { readNetwork } from './monitoring.ts';
import { readHeaderName } from './replies.ts';
import { failRewrite } from './rewriting.ts';

type End = 'source' | 'destination';

interface AddressHeader {
  name: string;
  except?: Network;
  ifNone: boolean;
}

/** The proxies that have `option forwardfor`, and those that have `option originalto`. */
class AddressHeaders {
  readonly source = new Map<Proxy, AddressHeader>();
  readonly destination = new Map<Proxy, AddressHeader>();
}

function readAddressHeader(args: Arguments, name: string, options: string[]): AddressHeader {
  const header: AddressHeader = { name, ifNone: false };
  while (args.more) {
    const option = args.oneOf(options);
    if (option === 'except') header.except = readNetwork(args);
    else if (option === 'header') header.name = readHeaderName(args);
    else header.ifNone = true;
  }
  return header;
}

function outcomeOf(fitted: boolean, stream: Stream): Outcome {
  if (fitted) return Outcome.Next;
  failRewrite(stream);
  return Outcome.Stop;
}

/** When both proxies have the option, the backend adds the one header: under its name, and with the exceptions of both. */
function addressStep(proxy: Proxy, own: AddressHeader, all: ReadonlyMap<Proxy, AddressHeader>, end: End): Step {
  return (stream) => {
    const { frontend, backend } = stream;
    if (backend !== proxy && all.has(backend)) return Outcome.Next;
    const other = (frontend !== proxy && all.get(frontend)) || own;
    const head = stream.request.head as Head;
    const { ip } = stream[end];
    if (!ip || isInNetwork(ip, own.except) || isInNetwork(ip, other.except)) return Outcome.Next;
    if (own.ifNone && other.ifNone && head.find(own.name) >= 0) return Outcome.Next;
    return outcomeOf(head.append(own.name, ip.toString()), stream);
  };
}

/** The id is fixed here at the latest, while its format can still see the request. */
function uniqueIdStep(frontend: Proxy, name: string | undefined): Step {
  return (stream) => {
    const id = stream.frontend === frontend ? uniqueIdOf(stream) : undefined;
    return outcomeOf(!name || id === undefined || (stream.request.head as Head).append(name, id), stream);
  };
}

const KEYWORDS = keywordTable('proxy', {
  source: last('option forwardfor', (args) =>
    readAddressHeader(args, 'x-forwarded-for', ['except', 'header', 'if-none']),
  ),
  destination: last('option originalto', (args) => readAddressHeader(args, 'x-original-to', ['except', 'header'])),
  idFormat: last('unique-id-format', (args, site) =>
    compileText(args.word('a format'), site, 'frontend-http-request', 'unique-id'),
  ),
  idHeader: last('unique-id-header', readHeaderName),
  nameHeader: last('http-send-name-header', readHeaderName),
});

export const forwarding: Feature = {
  keywords: [KEYWORDS],
  configureProxy(site) {
    const { proxy, runtime } = site;
    const { idFormat, idHeader, nameHeader, ...addresses } = KEYWORDS.read(proxy.section, site);
    if (idFormat && proxy.isFrontend) {
      proxy.attach(new UniqueIdFormat(idFormat));
      proxy.stages.forward.push(tracedStep(uniqueIdStep(proxy, idHeader), 'unique-id-header', site));
    }
    for (const end of ['source', 'destination'] as const) {
      const [header, all] = [addresses[end], runtime.unit(AddressHeaders)[end]];
      if (!header) continue;
      all.set(proxy, header);
      const keyword = end === 'source' ? 'option forwardfor' : 'option originalto';
      proxy.stages.forward.push(tracedStep(addressStep(proxy, header, all, end), keyword, site));
    }
    if (nameHeader)
      proxy.stages.send.push(({ request, server }) => void (server && request.head?.set(nameHeader, server.name)));
  },
};
