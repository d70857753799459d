import { type ChildProcess, spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { connect, createServer } from 'node:net';
import { join } from 'node:path';
import { RuntimeClient } from '@haproxyctl/cli';
import { onTestFinished } from 'vitest';
import { HAPROXYCTL, haproxyctl, scratchFolder, testWith } from '../support/programs.ts';
import { type Proxy, type scenario, startProxy } from '../support/proxy.ts';

/** A scenario for the real HAProxy alone. */
export const onHaproxy: typeof scenario = (name, body) =>
  testWith('haproxy')(name, () => body((config, options) => startProxy('haproxy', config, options), 'haproxy'));

export const CONFIG = `
frontend web
  bind @1
  acl denied src -f deny.acl
  acl bot req.fhdr(user-agent) -f bots.acl
  http-request set-var(txn.country) src,map_ip(geo.map)
  http-request set-var(txn.limit) path,map_str_int(limits.map)
  http-request set-var(txn.rule) path,map_reg(rules.map)
  http-request deny if denied || bot
  http-request return status 200 content-type text/plain lf-string "%[req.hdr(host),map(hosts.map,missed)]"
`;

export const HOSTS = '# Routes\na.test   app\n\n# The API\nb.test   api\nc.test app\n';

export function filesWith(files: Record<string, string | Buffer> = {}) {
  const empty = Object.fromEntries(
    ['deny.acl', 'bots.acl', 'geo.map', 'limits.map', 'rules.map'].map((name) => [name, '']),
  );
  return { files: { ...empty, 'hosts.map': HOSTS, ...files } };
}

export function numbered(count: number, value: string) {
  return Array.from({ length: count }, (_, index) => `host${index}.test ${value}\n`).join('');
}

/** The ways in which tests look at a proxy and drive it. */
export function handle(proxy: Proxy) {
  const client = new RuntimeClient(proxy.socket);
  onTestFinished(() => client.close());
  const path = (name: string) => join(proxy.folder, name);
  return {
    ...proxy,
    client,
    path,
    cli: (args: string | string[], input?: string | Buffer) =>
      haproxyctl(['-s', proxy.socket, ...(typeof args === 'string' ? args.split(' ') : args)], { input }),
    disk: (name = 'hosts.map') => readFileSync(path(name), 'utf8'),
    async memory(name = 'hosts.map') {
      const reply = await proxy.command(`show ${name.endsWith('.acl') ? 'acl' : 'map'} ${name}`);
      return Buffer.from(reply.replace(/^0x\w+ /gm, '').slice(0, -1), 'latin1').toString();
    },
  };
}

/** Starts the command line, for tests that signal it or read it as it runs. */
export function launch(args: string[]) {
  const child: ChildProcess = spawn(process.execPath, [HAPROXYCTL, ...args], { cwd: scratchFolder(), stdio: 'pipe' });
  onTestFinished(() => void child.kill('SIGKILL'));
  const output = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr'] as const) {
    child[name]?.on('data', (bytes) => {
      output[name] += bytes;
    });
  }
  return { child, output, status: once(child, 'close').then(([status]) => status) };
}

/** What to do with bytes on their way to the proxy: send other bytes instead, or cut the connection before or after. */
type Verdict = { send: string } | 'cut' | 'cut after' | undefined;

/** A socket that leads to another, and lets a test step in at a chosen command. */
export async function relayTo(socket: string, intercept: (sent: string) => Verdict | Promise<Verdict>) {
  const path = join(scratchFolder(), 'relay.sock');
  const server = createServer(async (client) => {
    const upstream = connect(socket).on('error', () => {});
    upstream.pipe(client);
    try {
      for await (const bytes of client) {
        const verdict = await intercept(bytes.toString('latin1'));
        if (verdict === 'cut') break;
        if (verdict === 'cut after') upstream.unpipe(client);
        upstream.write(typeof verdict === 'object' ? verdict.send : bytes);
        if (verdict !== 'cut after') continue;
        await once(upstream.resume(), 'data');
        break;
      }
    } catch {
      // The client was killed.
    }
    upstream.destroy();
  });
  onTestFinished(() => void server.close());
  await once(server.listen(path), 'listening');
  return path;
}
