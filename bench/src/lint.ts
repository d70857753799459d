/** `haproxyctl lint` on configs of 5,000 and 50,000 lines, beside `haproxy -c` on the same files. */
import { spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { HAPROXYCTL, inScratchFolder, median } from './support.ts';

const SIZES = [5000, 50_000];
const RUNS = 5;

const HEAD = `global
  maxconn 100
  log stdout local0
defaults
  mode http
  log global
  log-format "%ci:%cp [%tr] %ft %b/%s %TR/%Tw/%Tc/%Tr/%Ta %ST %B %tsc %{+Q}r"
  timeout connect 5s
  timeout client 30s
  timeout server 30s
frontend web
  bind 127.0.0.1:8080
  stick-table type ip size 1k expire 1m store http_req_rate(10s)
  http-request track-sc0 src
  http-request deny if { sc0_http_req_rate gt 100 }
`;

const route = (site: number): string => `  acl site${site} hdr(host),field(1,:) -i site${site}.example.test
  use_backend site${site} if site${site} { path_beg /app/ /static/ }
`;

const backend = (site: number): string => `backend site${site}
  # Site ${site}
  option httpchk GET /health
  http-request set-header X-Client %[src]:%[src_port]
  http-response del-header Server
  server a 127.0.0.1:9001 check inter 2s
  server b 127.0.0.1:9002 check inter 2s
  server c 127.0.0.1:9003 check inter 2s backup
`;

/** All routes are in one frontend, which is the hard case for finding rules that are never reached. */
function configOf(lines: number): string {
  const sites = Array.from({ length: lines / 10 }, (_, site) => site);
  return HEAD + sites.map(route).join('') + sites.map(backend).join('');
}

/** The median of several runs, in seconds, or NaN if the program is not installed. */
function time(program: string, args: string[]): number {
  const times: number[] = [];
  for (let count = 0; count < RUNS; count++) {
    const start = performance.now();
    const { error, status, stdout, stderr } = spawnSync(program, args, { encoding: 'utf8' });
    if (error) return Number.NaN;
    if (status !== 0) throw new Error(`${program} ${args.join(' ')} failed:\n${stdout}${stderr}`);
    times.push((performance.now() - start) / 1000);
  }
  return median(times);
}

export async function run(): Promise<void> {
  await inScratchFolder((folder) => {
    const rows = [0, ...SIZES].map((lines) => {
      const file = join(folder, `${lines}.cfg`);
      writeFileSync(file, configOf(lines));
      const lint = time(process.execPath, [HAPROXYCTL, 'lint', '--max-warnings', '0', file]);
      return { lines, lint, haproxy: time('haproxy', ['-c', '-f', file]) };
    });
    for (const { lines, lint, haproxy } of rows.slice(1)) {
      const peer = Number.isNaN(haproxy)
        ? ''
        : `, ${(lint / haproxy).toFixed(1)} times haproxy -c (${haproxy.toFixed(2)} s)`;
      console.log(`${lines} lines: ${lint.toFixed(2)} s${peer}`);
    }
    const [startUp, small, large] = rows.map(({ lint }) => lint);
    const growth = (large - startUp) / (small - startUp);
    console.log(
      `Start-up takes ${startUp.toFixed(2)} s. Beyond it, ten times the lines take ${growth.toFixed(1)} times as long.`,
    );
  });
}
