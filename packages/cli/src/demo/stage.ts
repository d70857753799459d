import { cpSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { startEngine } from '@haproxyctl/engine';
import { packageFile } from '../support/package-file.ts';
import { makeIdentity } from './certificate.ts';
import { freePort, startOrigin } from './origins.ts';
import { startTraffic } from './traffic.ts';

/** A running proxy, with origins behind it and visitors in front. */
export interface Stage {
  /** The working folder from before the stage was set. */
  userFolder: string;
  socket: string;
  port: number;
  tlsPort: number;
}

const TEMPLATE = packageFile('demo');

/** Sets the stage, does `work` on it, and leaves nothing behind. */
export async function withStage<T>(work: (stage: Stage) => Promise<T>): Promise<T> {
  const userFolder = process.cwd();
  const folder = realpathSync(mkdtempSync(join(tmpdir(), 'haproxyctl-demo-')));
  // Also when the process ends early, as it does on a closed pipe.
  process.once('exit', () => rmSync(folder, { recursive: true, force: true }));
  cpSync(TEMPLATE, folder, { recursive: true });
  // `map set` looks for hosts.map in the proxy's working folder, and this process is the proxy.
  process.chdir(folder);
  const { certificate, key } = makeIdentity({ subject: [['CN', 'localhost']], dnsNames: ['localhost'] });
  writeFileSync('site.pem', certificate + key, { mode: 0o600 });

  const origins = await Promise.all([startOrigin('the first origin'), startOrigin('the second origin')]);
  const [port, tlsPort] = await Promise.all([freePort(), freePort()]);
  const stage = { userFolder, socket: join(folder, 'demo.sock'), port, tlsPort };
  const env = {
    DEMO_SOCKET: stage.socket,
    DEMO_PORT: String(stage.port),
    DEMO_TLS_PORT: String(stage.tlsPort),
    DEMO_FIRST_ORIGIN: String(origins[0].port),
    DEMO_SECOND_ORIGIN: String(origins[1].port),
  };
  const visitors = new AbortController();
  let engine: Awaited<ReturnType<typeof startEngine>> | undefined;
  try {
    engine = await startEngine({ files: ['haproxy.cfg'], env, cwd: folder });
    await startTraffic(stage, visitors.signal);
    await Promise.race(origins.map(({ holdsSlowRequest }) => holdsSlowRequest));
    return await work(stage);
  } finally {
    visitors.abort();
    await engine?.stop();
    for (const origin of origins) origin.stop();
  }
}
