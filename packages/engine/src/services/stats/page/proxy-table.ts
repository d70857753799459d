import type { Proxy } from '../../../state/proxy.ts';
import { type Column, type ColumnName, columnNamed, figureOf, PROTOCOL_COLUMNS } from '../columns.ts';
import { type Row, rowsOf } from '../rows.ts';
import { statusOf } from '../status.ts';
import { ADMIN_ACTIONS } from './admin.ts';
import type { Page } from './document.ts';
import { asAge, asBytes, asCount, asMilliseconds } from './figures.ts';
import { html, type Markup } from './markup.ts';
import { linkTo } from './options.ts';

interface Cell {
  readonly heading: string;
  /** It shows their sum. */
  readonly columns: readonly ColumnName[];
  /** Its tooltip lists these too. */
  readonly more?: readonly ColumnName[];
  readonly format?: (value: number) => string;
  /** Anything but 0 deserves a look. */
  readonly alarming?: boolean;
}

// biome-ignore format: one line a cell
const GROUPS: Readonly<Record<string, readonly Cell[]>> = {
  Sessions: [
    { heading: 'Now', columns: ['scur'], more: ['smax', 'srv_icur'] },
    { heading: 'Limit', columns: ['slim'] },
    { heading: 'Queue', columns: ['qcur'], more: ['qmax', 'qlimit'], alarming: true },
    { heading: 'Rate', columns: ['rate'], more: ['rate_max', 'rate_lim', 'req_rate', 'req_rate_max'] },
    { heading: 'Total', columns: ['stot'], more: ['conn_tot', 'req_tot', 'intercepted', 'lbtot', 'connect', 'reuse', 'lastsess'] },
  ],
  Traffic: [
    { heading: 'In', columns: ['bin'], format: asBytes },
    { heading: 'Out', columns: ['bout'], more: ['comp_in', 'comp_out', 'cache_lookups', 'cache_hits'], format: asBytes },
  ],
  Responses: [
    { heading: '1-3xx', columns: ['hrsp_1xx', 'hrsp_2xx', 'hrsp_3xx'] },
    { heading: '4xx', columns: ['hrsp_4xx'] },
    { heading: '5xx', columns: ['hrsp_5xx'], more: ['hrsp_other'], alarming: true },
    { heading: 'Time', columns: ['rtime'], more: ['rtime_max', 'qtime', 'ctime', 'ttime'], format: asMilliseconds },
  ],
  Trouble: [
    { heading: 'Errors', columns: ['ereq', 'econ', 'eresp', 'eint'], more: ['cli_abrt', 'srv_abrt', 'wrew'], alarming: true },
    { heading: 'Retries', columns: ['wretr', 'wredis'], alarming: true },
    { heading: 'Denied', columns: ['dreq', 'dresp', 'dcon', 'dses'] },
  ],
  Health: [{ heading: 'Weight', columns: ['weight'], more: ['uweight', 'throttle'] }],
};

const CHECK_DETAILS: readonly ColumnName[] = [
  'check_desc',
  'last_chk',
  'agent_desc',
  'last_agt',
  'chkfail',
  'chkdown',
  'downtime',
  'hanafail',
];
const LEGENDS: readonly ColumnName[] = ['iid', 'sid', 'addr', 'cookie', 'algo'];

/** The first that matches a status. A server on its way up or down is in doubt. */
const TONES: readonly (readonly [status: RegExp, tone: string])[] = [
  [/^(UP|DOWN) \d|^(FULL|WAITING|PAUSED)/, 'warn'],
  [/^(UP|OPEN)/, 'good'],
  [/^(DOWN|STOP)/, 'bad'],
  [/^(DRAIN|NOLB)/, 'drain'],
  [/^MAINT/, 'maint'],
];

function tooltip(row: Row, names: readonly ColumnName[], others: readonly Column[] = []): string {
  const stated = [...names.map(columnNamed), ...others].filter((column) => (column.read(row) ?? '') !== '');
  return stated.map((column) => `${column.description}: ${column.read(row)}`).join('\n');
}

function figureCell(row: Row, { columns, more = [], format = asCount, alarming }: Cell, position: number): Markup {
  const figures = columns.flatMap((name) => figureOf(row, name) ?? []);
  const sum = figures.reduce<number>((total, figure) => total + Number(figure), 0);
  const classes = `${position === 0 ? 'first ' : ''}${sum === 0 ? 'zero' : alarming ? 'alarm' : ''}`;
  return html`<td class="${classes}" title="${tooltip(row, [...columns, ...more])}">${figures.length > 0 && format(sum)}</td>`;
}

function checkSummary(row: Row): string {
  const [status, code, duration] = (['check_status', 'check_code', 'check_duration'] as const).map((name) =>
    figureOf(row, name),
  );
  if (row.server?.tracked) return `via ${row.server.tracked.fullName}`;
  if (row.kind === 'Backend') return `${figureOf(row, 'act')} active, ${figureOf(row, 'bck')} backup`;
  if (status === undefined) return '';
  return `${status}${code ? `/${code}` : ''}${Number(duration) >= 0 ? ` in ${asMilliseconds(Number(duration))}` : ''}`;
}

function nameCell(row: Row, { settings, isAdmin }: Page): Markup {
  const { server, kind, name } = row;
  const details = tooltip(row, settings.legends ? LEGENDS : [], settings.modules ? PROTOCOL_COLUMNS : []);
  const box = isAdmin && server && html`<input type="checkbox" name="s" value="${name}">`;
  const notes = [server?.backup && 'backup', kind === 'Listener' && 'listener', figureOf(row, 'addr')].filter(Boolean);
  return html`<th scope="row" title="${details}"><label>${box}${row.id === 0 ? kind : name}</label>${notes.map((note) => html` <small>${note}</small>`)}</th>`;
}

function tableRow(row: Row, page: Page): Markup {
  const status = statusOf(row);
  const tone = TONES.find(([pattern]) => pattern.test(status))?.[1] ?? 'plain';
  const since = figureOf(row, 'lastchg');
  return html`<tr id="${row.proxy.name}/${row.id === 0 ? row.kind : row.name}" class="${row.kind.toLowerCase()} ${tone}">${nameCell(row, page)}
<td class="text"><span class="state">${status}</span> <small>${since !== undefined && asAge(Number(since))}</small></td>
${Object.values(GROUPS).map((cells) => cells.map((cell, position) => figureCell(row, cell, position)))}
<td class="text" title="${tooltip(row, CHECK_DETAILS)}">${checkSummary(row)}</td></tr>\n`;
}

function tableHead(selectable: boolean): Markup {
  const groups = Object.entries(GROUPS);
  const all = selectable && html`<input type="checkbox" data-all aria-label="Choose all servers">`;
  // The last group also spans the check's cell.
  const spans = groups.map(
    ([name, { length }], index) =>
      html`<th class="first" colspan="${length + Number(index === groups.length - 1)}">${name}</th>`,
  );
  const headings = groups.map(([, cells]) =>
    cells.map(({ heading }, position) => html`<th class="${position === 0 && 'first'}">${heading}</th>`),
  );
  return html`<colgroup><col class="name"><col class="status">${groups.map(([name, { length }]) => html`<col class="${name.toLowerCase()}" span="${length}">`)}<col class="check"></colgroup>
<thead><tr class="groups"><td colspan="2"></td>${spans}</tr>
<tr><th class="text"><label>${all}Name</label></th><th class="text">State</th>${headings}<th class="text">Last check</th></tr></thead>`;
}

function adminControls({ id }: Proxy): Markup {
  const choices = [...ADMIN_ACTIONS].map(
    ([value, [, label]]) => label && html`<option value="${value}">${label}</option>`,
  );
  return html`<footer><input type="hidden" name="b" value="#${id}">
<label>With the chosen servers <select name="action" required><option value="">Choose an action</option>${choices}</select></label>
<button>Apply</button></footer>`;
}

/** One proxy's card, a row at a time, since a backend may have thousands of servers. */
export function* renderProxy(proxy: Proxy, page: Page): Generator<Markup> {
  const { name, section, mode, description, servers } = proxy;
  const selectable = page.isAdmin && servers.length > 0;
  yield html`<section id="${name}"><h2><a href="#${name}">${name}</a> <small>${section.kind} &middot; ${mode}</small> <span>${description}</span></h2>
${selectable && html`<form method="post" action="${linkTo(page.settings.uri, page.options)}">`}<div class="scroll"><table>${tableHead(selectable)}<tbody>\n`;
  for (const row of rowsOf(proxy, page.view)) yield tableRow(row, page);
  yield html`</tbody></table></div>${selectable && html`${adminControls(proxy)}</form>`}</section>\n`;
}
