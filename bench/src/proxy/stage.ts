import { chmodSync, mkdtempSync, readFileSync, rmSync, truncateSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Daemon, freePort, LOAD_CORE, runTool } from './processes.ts';

const MAP_ENTRIES = 100_000;

/** The origin, and the files that every contender shares. */
export interface Stage {
  readonly originPort: number;
  /** The path of a file in the scratch folder, which is written if there is `content`. */
  file(name: string, content?: string | Buffer): string;
}

export function nginxConfig(stage: Pick<Stage, 'file'>, name: string, http: string): string[] {
  const temporary = ['client_body', 'proxy', 'fastcgi', 'uwsgi', 'scgi'].map(
    (kind) => `${kind}_temp_path ${stage.file(`${name}-${kind}`)};`,
  );
  const config = `daemon off; master_process off; pid ${stage.file(`${name}.pid`)}; worker_rlimit_nofile 19000;
    events { worker_connections 18000; }
    http { access_log off; keepalive_requests 100000000; ${temporary.join(' ')} ${http} }`;
  return ['nginx', '-e', 'stderr', '-c', stage.file(`${name}.conf`, config)];
}

export async function withStage<T>(work: (stage: Stage) => Promise<T>): Promise<T> {
  const folder = mkdtempSync(join(tmpdir(), 'haproxyctl-bench-'));
  chmodSync(folder, 0o755);
  const file: Stage['file'] = (name, content) => {
    if (content !== undefined) writeFileSync(join(folder, name), content);
    return join(folder, name);
  };
  file('large', Buffer.alloc(1024 * 1024, 'x'));
  // Sparse, and so it takes no room.
  truncateSync(file('huge', ''), 2 ** 30);
  file('text', Array.from({ length: 1500 }, (_, line) => `line ${line} of ${(line * 7919) % 1000} words\n`).join(''));
  file('hosts.map', Array.from({ length: MAP_ENTRIES }, (_, index) => `site${index}.test origin\n`).join(''));
  const subject = ['-subj', '/CN=localhost', '-keyout', file('key.pem'), '-out', file('cert.pem')];
  await runTool(
    'openssl',
    'req',
    '-x509',
    '-newkey',
    'ec',
    '-pkeyopt',
    'ec_paramgen_curve:P-256',
    '-nodes',
    ...subject,
  );
  file('site.pem', Buffer.concat([readFileSync(file('cert.pem')), readFileSync(file('key.pem'))]));

  const originPort = await freePort();
  const server = `sendfile on; default_type text/plain; open_file_cache max=8; server {
    listen 127.0.0.1:${originPort} backlog=8192; root ${folder}; location = / { return 200 "${'x'.repeat(32)}"; } }`;
  const origin = await Daemon.start({ command: nginxConfig({ file }, 'origin', server), cores: LOAD_CORE }, originPort);
  try {
    return await work({ originPort, file });
  } finally {
    await origin.stop();
    rmSync(folder, { recursive: true });
  }
}
