import { keywordTable, last } from '../../load/keywords.ts';
import type { Feature } from '../../load/loader.ts';
import { tracedStep } from '../../sample/tracer.ts';
import type { Runtime } from '../../state/runtime.ts';
import { Outcome, type Step } from '../../state/stages.ts';
import type { Procedure } from '../../state/threads.ts';
import { followCookie } from './cookie-request.ts';
import { markCookie } from './cookie-response.ts';
import { DynamicCookies, readCookieSettings, ServerCookie } from './cookie-settings.ts';

const settings = keywordTable(
  'proxy',
  {
    cookie: last('cookie', readCookieSettings),
    dynamicKey: last('dynamic-cookie-key', (args) => args.text('a key'), ''),
  },
  { httpOnly: true },
);

const serverSettings = keywordTable('server', {
  cookie: last('cookie', (args) => args.text('a value')),
});

/** Changes a backend's dynamic cookies in every thread. */
export class DynamicCookieChanges {
  readonly apply: Procedure<[backend: string, change: Partial<DynamicCookies>], void>;

  constructor(runtime: Runtime) {
    this.apply = runtime.threads.define('cookies.dynamic', ([backend, change]) => {
      Object.assign(runtime.findBackend(backend)?.unit(DynamicCookies) ?? {}, change);
    });
  }
}

export const cookiePersistence: Feature = {
  keywords: [settings, serverSettings],
  configure({ runtime }) {
    runtime.unit(DynamicCookieChanges);
  },
  configureProxy(site) {
    const { proxy } = site;
    const { cookie, dynamicKey } = settings.read(proxy.section, site);
    if (!cookie) return;
    Object.assign(proxy.unit(DynamicCookies), { key: dynamicKey, enabled: cookie.switches.has('dynamic') });
    const follow: Step = (stream) => {
      stream.cookieState = 'NN';
      if (stream.request.head) followCookie(cookie, stream, stream.request.head);
      return Outcome.Next;
    };
    const mark: Step = (stream) => {
      if (stream.backend === proxy && stream.response.head) markCookie(cookie, stream, stream.response.head);
      return Outcome.Next;
    };
    proxy.stages.select.push(tracedStep(follow, 'cookie', site));
    proxy.stages.decorate.push(tracedStep(mark, 'cookie', site));
  },
  configureServer(server, site) {
    server.unit(ServerCookie).stated = serverSettings.read(server.line, site).cookie;
  },
};
