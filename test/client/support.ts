import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { createServer, type Socket } from 'node:net';
import { join } from 'node:path';
import { type ClientOptions, RuntimeClient } from '@haproxyctl/cli';
import { expect, onTestFinished } from 'vitest';
import { findProgram, haproxyctl, scratchFolder } from '../support/programs.ts';

export const SITE = `
frontend web
  bind @1
  stick-table type ip size 1k expire 10m store gpc0,conn_cur,http_req_rate(10s)
  http-request track-sc0 src
  http-request deny if { src -f deny.acl }
  use_backend %[req.hdr(host),map(hosts.map,app)]
backend agents
  stick-table type string len 40 size 1k store gpc0
backend app
  balance roundrobin
  server web1 127.0.0.1:1
  server web2 127.0.0.1:2
backend api
  balance roundrobin
  server web1 127.0.0.1:1
`;

export const FILES = { files: { 'hosts.map': 'a.test app\nb.test two words\n', 'deny.acl': '127.9.0.0/16\n' } };

export function clientFor(address: string, options?: ClientOptions) {
  const client = new RuntimeClient(address, options);
  onTestFinished(() => client.close());
  return client;
}

/** The command line, aimed at one socket. `json` also expects success. */
export function shellFor(socket: string) {
  const ctl = (args: string[], options?: Parameters<typeof haproxyctl>[1]) =>
    haproxyctl([...args, '-s', socket], options);
  const json = async (...args: string[]) => {
    const { status, stdout, stderr } = await ctl([...args, '--json']);
    expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
    return JSON.parse(stdout);
  };
  return { ctl, json };
}

/** A real HAProxy in master-worker mode, with a master socket and a worker's socket. */
export async function startMaster() {
  const config =
    'global\n  stats socket "${HERE}/admin.sock" level admin\nbackend web\n  stick-table type ip size 1k store gpc0\nfrontend in\n  bind "${HERE}/in.sock"\n  tcp-request content reject if { src,map(hosts.map) -m found }\n';
  const folder = scratchFolder({ 'haproxy.cfg': config, 'hosts.map': '' });
  const [master, socket, configFile] = ['master.sock', 'admin.sock', 'haproxy.cfg'].map((name) => join(folder, name));
  const child = spawn(findProgram('haproxy') as string, ['-W', '-S', master, '-f', configFile], {
    cwd: folder,
    env: { HERE: folder },
    stdio: 'ignore',
  });
  const exited = once(child, 'exit');
  onTestFinished(async () => {
    child.kill();
    await exited;
  });
  await expect
    .poll(
      () =>
        existsSync(socket) &&
        clientFor(master)
          .info()
          .then(
            () => true,
            () => false,
          ),
    )
    .toBe(true);
  return { master, socket, configFile };
}

const GREETINGS: Record<string, string> = {
  prompt: '',
  'set severity-output number': '',
  'show cli level': 'admin\n',
  'show info': 'Stopping: 0\n',
};

/** A stats socket that greets as a release does, and leaves every other line to `answer`. */
export async function mockSocket(
  answer: (line: string, socket: Socket) => void,
  { version = '3.4.0', prompt = '> ' } = {},
) {
  const path = join(scratchFolder(), 'mock.sock');
  const received: string[] = [];
  const sockets: Socket[] = [];
  const server = createServer((socket) => {
    sockets.push(socket);
    let unread = '';
    socket.on('error', () => {});
    socket.on('data', (bytes) => {
      const lines = (unread + bytes).split('\n');
      unread = lines.pop() as string;
      for (const line of lines) {
        const greeting = line === 'show version' ? `${version}\n` : GREETINGS[line];
        if (greeting !== undefined) socket.write(`${greeting}\n${prompt}`);
        else {
          received.push(line);
          answer(line, socket);
        }
      }
    });
  });
  onTestFinished(() => {
    server.close();
    for (const socket of sockets) socket.destroy();
  });
  await once(server.listen(path), 'listening');
  return { path, received, sockets };
}
