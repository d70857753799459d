import { ConfigError } from '../../../load/arguments.ts';
import type { Feature, Site } from '../../../load/loader.ts';
import { challenge } from '../../../rules/actions/verdicts.ts';
import { waitForBody } from '../../../rules/body.ts';
import { type Rule, streamStep } from '../../../rules/rule.ts';
import { secretsEqual } from '../../../sample/bytes.ts';
import { basicCredentials } from '../../../sample/fetches/authentication.ts';
import { lineFor, tracedTest } from '../../../sample/tracer.ts';
import type { Runtime } from '../../../state/runtime.ts';
import { Outcome, type Step } from '../../../state/stages.ts';
import type { Stream } from '../../../stream/stream.ts';
import { localTarget, type StreamedReply, seeOther, serve, uncached } from '../../http-service.ts';
import { PROXY_LAYOUT } from '../columns.ts';
import { formatTable } from '../formats.ts';
import { rowsOf, runningProxies } from '../rows.ts';
import { JSON_SCHEMA } from '../schema.ts';
import { Surveyor } from '../survey.ts';
import { type Result, runAdminForm } from './admin.ts';
import { CONTENT_POLICY } from './assets.ts';
import { renderPage } from './document.ts';
import { linkTo, type PageOptions, readOptions } from './options.ts';
import { isInScope, PAGE_KEYWORDS, type PageSettings } from './settings.ts';

const SERVICE = { name: '<STATS>', verbatim: true };
const METHODS = ['GET', 'HEAD', 'POST'];

async function report(
  runtime: Runtime,
  settings: PageSettings,
  options: PageOptions,
  isAdmin: boolean,
): Promise<StreamedReply> {
  const { format, hidesDown, hidesMaintenance } = options;
  const refresh =
    settings.refreshSeconds > 0 && !options.still ? [['refresh', `${settings.refreshSeconds}`] as const] : [];
  if (format === 'schema') return uncached('application/json', [JSON_SCHEMA], refresh);
  const view = {
    survey: await runtime.unit(Surveyor).survey(),
    legends: settings.legends,
    hidesDown,
    hidesMaintenance,
  };
  const search = options.search.toLowerCase();
  const proxies = runningProxies(runtime).filter(
    (proxy) => isInScope(settings, proxy) && proxy.name.toLowerCase().includes(search),
  );
  if (format === 'html') {
    const pieces = renderPage({ runtime, settings, options, view, proxies, isAdmin });
    return uncached('text/html', pieces, [...refresh, ['content-security-policy', CONTENT_POLICY]]);
  }
  const pieces = formatTable(
    PROXY_LAYOUT,
    proxies.flatMap((proxy) => rowsOf(proxy, view)),
    { format },
  );
  return uncached(format === 'json' ? 'application/json' : 'text/plain', pieces, refresh);
}

/** A browser sends its stored password along with a form that another site has made. It also says where that was. */
function isForged({ request }: Stream): boolean {
  return ['cross-site', 'same-site'].includes(request.head?.get('sec-fetch-site') ?? '');
}

function act(stream: Stream, settings: PageSettings, isAdmin: boolean): Result | Promise<Result> {
  const { ended, held } = stream.request;
  if (!isAdmin || isForged(stream)) return 'DENY';
  if (!ended || held.length >= stream.runtime.heads.inputLimit) return 'EXCD';
  return runAdminForm(stream.runtime, settings, held.view().toString('latin1'));
}

function answer(stream: Stream, settings: PageSettings): Outcome {
  const options = readOptions(localTarget(stream).slice(settings.uri.length));
  const isAdmin = settings.admins.some((condition) => condition(stream));
  if (stream.request.head?.method !== 'POST') {
    return serve(stream, SERVICE, () => report(stream.runtime, settings, options, isAdmin));
  }
  const result = act(stream, settings, isAdmin);
  return serve(stream, SERVICE, async () => seeOther(linkTo(settings.uri, options, `;st=${await result}`)));
}

function loginRule({ accounts, realm }: PageSettings): Rule<Stream> {
  return {
    condition(context) {
      const given = basicCredentials(context);
      return !given || !accounts.some((account) => secretsEqual(account, `${given.user}:${given.password}`));
    },
    perform: (stream) => challenge(stream, realm),
  };
}

const AWAIT_FORM: Rule<Stream> = {
  condition: ({ stream }) => stream?.request.head?.method === 'POST',
  perform: (stream) => waitForBody(stream, 'request', stream.frontend.timeouts.client),
};

/** Every format and every action passes through the same rules, before any of them is told apart. */
function pageStep(settings: PageSettings, site: Site): Step {
  const steps: Step[] = [
    streamStep(settings.accounts.length > 0 ? [loginRule(settings)] : settings.rules),
    streamStep([AWAIT_FORM]),
    (stream) => answer(stream, settings),
  ];
  const isAsked = tracedTest(
    (stream: Stream) =>
      localTarget(stream).startsWith(settings.uri) && METHODS.includes(stream.request.head?.method ?? ''),
    lineFor(site.proxy, ['stats uri', ...PAGE_KEYWORDS.keywords]),
    site,
  );
  return (stream) => (isAsked(stream) ? stream.follow(steps) : Outcome.Next);
}

/** Any `stats` line turns the page on. */
function configureProxy(site: Site): void {
  const { section, mode, stages } = site.proxy;
  const settings = PAGE_KEYWORDS.read(section, site);
  const login = section.settings.find(({ keyword }) => keyword === 'stats auth' || keyword === 'stats realm');
  if (login && settings.rules.length > 0) {
    const hint = "use a userlist and 'stats http-request auth'";
    throw new ConfigError(`'${login.keyword}' cannot be combined with 'stats http-request'`, login.place, hint);
  }
  const isOn = section.settings.some(({ keyword }) => PAGE_KEYWORDS.keywords.includes(keyword));
  // It comes before `redirect`.
  if (isOn && mode === 'http') stages.answer.unshift(pageStep(settings, site));
}

export const statsPage: Feature = { keywords: [PAGE_KEYWORDS], configureProxy };
