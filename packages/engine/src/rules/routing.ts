import { takesBack } from '../backend/persistence/rules.ts';
import type { Word } from '../config/model.ts';
import { quoted } from '../config/text.ts';
import { type Arguments, ConfigError, didYouMean } from '../load/arguments.ts';
import { each, keywordTable, last } from '../load/keywords.ts';
import type { Feature, Site } from '../load/loader.ts';
import { compileText } from '../sample/format.ts';
import { orStandIn } from '../sample/tracer.ts';
import type { Proxy } from '../state/proxy.ts';
import type { Stream } from '../stream/stream.ts';
import { type Perform, Verdict } from './action.ts';
import { compileRedirect } from './redirect.ts';
import { type Rule, streamStep, withCondition } from './rule.ts';

const canServe = (frontend: Proxy, backend: Proxy): boolean => frontend.mode === 'tcp' || backend.mode === 'http';

export function findBackend({ text, place }: Word, { proxy, runtime }: Site): Proxy {
  const backend = runtime.findBackend(text);
  if (!backend) {
    const names = runtime.proxies.filter(({ isBackend }) => isBackend).map(({ name }) => name);
    throw new ConfigError(`there is no backend ${quoted(text)}`, place, didYouMean(text, names));
  }
  if (!canServe(proxy, backend)) {
    throw new ConfigError(`'${proxy.name}' is in HTTP mode, but backend ${quoted(text)} is in TCP mode`, place);
  }
  return backend;
}

/** A computed name that is no backend's ends the search too, and leaves the stream to the default one. */
function backendChooser(word: Word, site: Site): (stream: Stream) => Proxy | undefined {
  // A frontend may be disabled for the very reason that its backend is gone.
  if (site.proxy.disabled) return () => undefined;
  if (!word.text.includes('%')) {
    const backend = findBackend(word, site);
    return () => backend;
  }
  const write = compileText(word, site, 'frontend-use-backend', 'text');
  const usable = site.runtime.proxies.filter(
    (other) => other.isBackend && !other.disabled && canServe(site.proxy, other),
  );
  const byName = new Map(usable.map((backend) => [backend.name, backend]));
  return (stream) => byName.get(write(stream));
}

function compileUseBackend(args: Arguments, site: Site): Rule<Stream> {
  const word = args.word('a backend');
  const choose = orStandIn(
    site,
    () => backendChooser(word, site),
    (reportGap) => reportGap,
  );
  const perform: Perform<Stream> = (stream) => {
    stream.chosenBackend ??= choose(stream);
    return Verdict.Accept;
  };
  return withCondition(perform, args, site, 'frontend-use-backend');
}

/** A server that is down is passed over, unless persistence is forced. */
function compileUseServer(args: Arguments, site: Site): Rule<Stream> {
  const { proxy } = site;
  const word = args.word('a server');
  proxy.findServer(word.text)?.pin();
  if (!word.text.includes('%') && !proxy.findServer(word.text)) {
    args.fail(
      `'${proxy.name}' has no server ${quoted(word.text)}`,
      didYouMean(
        word.text,
        proxy.servers.map(({ name }) => name),
      ),
    );
  }
  const write = compileText(word, site, 'backend-use-server', 'text');
  const perform: Perform<Stream> = (stream) => {
    const server = proxy.findServer(write(stream));
    if (server && !takesBack(server, stream)) return undefined;
    stream.server ??= server;
    return Verdict.Accept;
  };
  return withCondition(perform, args, site, 'backend-use-server');
}

function compilePlainRedirect(args: Arguments, site: Site): Rule<Stream> {
  const perform = compileRedirect(
    args,
    ({ text }) =>
      () =>
        text,
  );
  return withCondition(perform, args, site, site.proxy.isFrontend ? 'frontend-http-request' : 'backend-http-request');
}

const KEYWORDS = keywordTable('proxy', {
  redirects: each('redirect', compilePlainRedirect),
  backends: each('use_backend', compileUseBackend),
  // Only the last line's name is looked up: one that it overrides may name anything.
  fallback: last('default_backend', (args) => args.word('a backend')),
  servers: each('use-server', compileUseServer),
});

export const routing: Feature = {
  keywords: [KEYWORDS],
  configureProxy(site) {
    const { proxy } = site;
    const { redirects, backends, fallback, servers } = KEYWORDS.read(proxy.section, site);
    if (fallback && !proxy.disabled) proxy.defaultBackend = site.loader.attempt(() => findBackend(fallback, site));
    if (redirects.length > 0) proxy.stages.answer.push(streamStep(redirects));
    if (backends.length > 0) proxy.stages.route.push(streamStep(backends));
    if (servers.length > 0) proxy.stages.select.push(streamStep(servers));
  },
};
