import { spawn } from 'node:child_process';
import { expect, onTestFinished } from 'vitest';
import { openBrowser } from '../support/browser.ts';
import { httpOrigin, request } from '../support/http.ts';
import { freePort } from '../support/ports.ts';
import { testWith } from '../support/programs.ts';
import { startProxy } from '../support/proxy.ts';
import { inTerminal } from '../support/terminal.ts';
import { statuses } from './support.ts';

async function engineWithTraffic() {
  const origin = await httpOrigin();
  const proxy = await startProxy(
    'engine',
    `
    frontend web
      bind @1
      stats enable
      stats admin if TRUE
      default_backend app
    backend app
      server one ${origin.address} check
      server two ${origin.address} weight 0`,
  );
  for (let count = 0; count < 3; count++) await request(proxy.port);
  return proxy;
}

testWith('hatop', 'tmux')('hatop shows the engine, and puts a server in maintenance', async () => {
  const proxy = await engineWithTraffic();
  const terminal = await inTerminal(['-s', proxy.socket, '-i', '1'], { program: ['hatop'], columns: 120, rows: 30 });
  const screen = await terminal.shows(/one +1 UP +L4OK/);
  expect(screen).toMatch(new RegExp(`HAProxy Version: 2\\.6\\.12 .*PID: ${proxy.child.pid}`));
  expect(screen).toContain('>>> app');
  // From the heading of `web`, past its row, a gap and the heading of `app`.
  await terminal.press('Down', 'Down', 'Down', 'Down', 'F10');
  await expect.poll(() => statuses(proxy)).toMatchObject({ 'app/one': 'MAINT' });
  await terminal.shows(/one +1 MAINT/);
});

testWith('prometheus-haproxy-exporter')("Prometheus's exporter scrapes the engine's socket", async () => {
  const proxy = await engineWithTraffic();
  const port = await freePort();
  const flags = [`--haproxy.scrape-uri=unix:${proxy.socket}`, `--web.listen-address=127.0.0.1:${port}`];
  const exporter = spawn('prometheus-haproxy-exporter', flags, { stdio: 'ignore' });
  onTestFinished(() => void exporter.kill());
  const scrape = async () => (await request(port, '/metrics')).body.split('\n');
  await expect
    .poll(scrape)
    .toEqual(
      expect.arrayContaining([
        'haproxy_up 1',
        'haproxy_exporter_csv_parse_failures_total 0',
        'haproxy_version_info{release_date="2023/03/28",version="2.6.12"} 1',
        'haproxy_frontend_http_requests_total{frontend="web"} 3',
        'haproxy_server_up{backend="app",server="one"} 1',
        'haproxy_server_http_responses_total{backend="app",code="2xx",server="one"} 3',
      ]),
    );
});

testWith('chromium')(
  'in Chromium, the page has two themes, searches, and drains the chosen servers',
  { timeout: 90_000 },
  async () => {
    const [proxy, browser] = await Promise.all([engineWithTraffic(), openBrowser()]);
    const sees = (expression: string, value: unknown) => expect.poll(() => browser.evaluate(expression)).toEqual(value);
    const texts = (selector: string) => `[...document.querySelectorAll('${selector}')].map((one) => one.textContent)`;
    const background = 'getComputedStyle(document.body).backgroundColor';
    await browser.prefer('light');
    await browser.visit(`http://127.0.0.1:${proxy.port}/haproxy?stats`);
    await sees(texts('h2 a'), ['web', 'app']);
    await sees(background, 'rgb(244, 245, 247)');
    await browser.prefer('dark');
    await sees(background, 'rgb(15, 19, 26)');

    await browser.evaluate(`document.forms[0].scope.value = 'AP'; document.forms[0].requestSubmit()`);
    await sees(texts('h2 a'), ['app']);
    await sees('document.readyState', 'complete');
    await browser.evaluate(`document.querySelector('[data-all]').click();
    document.querySelector('select').value = 'drain';
    document.querySelector('button').click()`);
    await sees(texts('[role=status]'), ['The action was applied.']);
    await sees(texts('.state'), ['DRAIN', 'DRAIN', 'DOWN']);
    await sees("performance.getEntriesByType('resource').length", 0);
    expect(await statuses(proxy)).toMatchObject({ 'app/one': 'DRAIN', 'app/two': 'DRAIN' });
  },
);
