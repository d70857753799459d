import { clock } from '../../../io/clock.ts';
import { Rate } from '../../../state/counters.ts';
import { ENGINE_VERSION, REFERENCE } from '../../../state/product.ts';
import type { Proxy } from '../../../state/proxy.ts';
import type { Runtime } from '../../../state/runtime.ts';
import { seconds } from '../field.ts';
import type { View } from '../rows.ts';
import { conditionOf, type ServerCondition } from '../status.ts';
import { RESULTS } from './admin.ts';
import { SCRIPT, STYLE } from './assets.ts';
import { asAge, asCount } from './figures.ts';
import { html, type Markup } from './markup.ts';
import { linkTo, type PageOptions, switchesOf } from './options.ts';
import { renderProxy } from './proxy-table.ts';
import type { PageSettings } from './settings.ts';

export interface Page {
  readonly runtime: Runtime;
  readonly settings: PageSettings;
  readonly options: PageOptions;
  readonly view: View;
  /** Those in scope that the search has found. */
  readonly proxies: readonly Proxy[];
  readonly isAdmin: boolean;
}

function heading({ settings, runtime }: Page): Markup {
  const version =
    !settings.hidesVersion && html`haproxyctl ${ENGINE_VERSION}, as HAProxy ${REFERENCE.version} &middot; `;
  const uptime = asAge(seconds(clock.now - runtime.startedAt));
  return html`<header><h1>Statistics Report${settings.node && html` <span>on ${settings.node}</span>`}</h1>
${settings.description && html`<p>${settings.description}</p>`}<p>${version}pid ${process.pid} &middot; running for ${uptime}</p></header>`;
}

function summary({ runtime, proxies, view }: Page): Markup {
  const conditions = proxies.flatMap(({ servers }) => servers.map(conditionOf));
  const count = (...wanted: ServerCondition[]): number => conditions.filter((one) => wanted.includes(one)).length;
  const requests = proxies.reduce((sum, { frontendCounters }) => sum + frontendCounters.rate(Rate.Requests), 0);
  const tile = (name: string, value: number, rest: string, tone = ''): Markup =>
    html`<div class="${value > 0 && tone}"><dt>${name}</dt><dd>${asCount(value)} <small>${rest}</small></dd></div>`;
  return html`<dl>${[
    tile('Servers up', count('UP'), `of ${conditions.length}`, 'good'),
    tile('Down', count('DOWN'), '', 'bad'),
    tile('Draining', count('DRAIN', 'NOLB'), '', 'drain'),
    tile('In maintenance', count('MAINT'), '', 'maint'),
    tile('Connections', runtime.counters.current.value, `of ${asCount(runtime.maxConnections.value)}`),
    tile('Requests', requests, 'a second'),
    tile('Idle', Math.round(100 * view.survey.idleness), '%'),
  ]}</dl>`;
}

/** A form that is sent by GET replaces the query of its action, so that of `stats uri` goes into fields. */
function searchForm({ settings, options }: Page): Markup {
  const [path, query] = settings.uri.split('?');
  const kept = [...new URLSearchParams(query), ['view', switchesOf(options)]];
  return html`<form method="get" action="${path}">${kept.map(([name, value]) => html`<input type="hidden" name="${name}" value="${value}">`)}
<input type="search" name="scope" value="${options.search}" placeholder="Find a proxy" aria-label="Find a proxy"></form>`;
}

function toolbar(page: Page): Markup {
  const { settings, options } = page;
  const link = (text: string, change: Partial<PageOptions>, first = ''): Markup =>
    html`<a href="${linkTo(settings.uri, { ...options, ...change }, first)}">${text}</a>`;
  const { hidesDown, hidesMaintenance, still } = options;
  return html`<nav>${searchForm(page)}${[
    link(hidesDown ? 'Show servers that are down' : 'Hide servers that are down', { hidesDown: !hidesDown }),
    link(hidesMaintenance ? 'Show maintenance' : 'Hide maintenance', { hidesMaintenance: !hidesMaintenance }),
    settings.refreshSeconds > 0 &&
      link(still ? `Refresh every ${settings.refreshSeconds} s` : 'Stop refreshing', { still: !still }),
    link('Refresh now', {}),
    link('CSV', { still: true }, ';csv'),
    link('JSON', { still: true }, ';json'),
  ]}</nav>`;
}

function notice({ options, proxies }: Page): Markup | false {
  const [tone, text] = Object.entries(RESULTS).find(([code]) => code === options.result)?.[1] ?? [
    'plain',
    proxies.length === 0 && 'No proxy matches.',
  ];
  return text !== false && html`<p role="status" class="${tone}">${text}</p>`;
}

export function* renderPage(page: Page): Generator<string> {
  const { node } = page.settings;
  yield html`<!DOCTYPE html>
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
<title>Statistics Report for HAProxy${node && ` on ${node}`}</title><link rel="icon" href="data:,">`.source;
  yield `<style>${STYLE}</style><script>${SCRIPT}</script></head>\n`;
  yield html`<body>${heading(page)}\n${summary(page)}\n${toolbar(page)}\n${notice(page)}\n<main>`.source;
  for (const proxy of page.proxies) for (const markup of renderProxy(proxy, page)) yield markup.source;
  yield '</main></body></html>\n';
}
