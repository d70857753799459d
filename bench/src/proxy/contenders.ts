import { openSync } from 'node:fs';
import { join } from 'node:path';
import { HAPROXYCTL } from '../support.ts';
import { haproxyConfig, type Load } from './loads.ts';
import { type Launch, LOAD_CORE, PROXY_CORE } from './processes.ts';
import { nginxConfig, type Stage } from './stage.ts';

/** Undefined where it has no way to run the load. */
type Contender = (load: Load, stage: Stage, port: number) => Launch | undefined;

function onConfig(program: string[], env: Record<string, string> = {}, threads = 1): Contender {
  return (load, stage, port) => ({
    command: [...program, '-db', '-f', stage.file('haproxy.cfg', haproxyConfig(load, stage, port, threads))],
    cores: threads > 1 ? `${PROXY_CORE},${LOAD_CORE}` : PROXY_CORE,
    env,
    output: openSync(stage.file('traffic.log'), 'w'),
  });
}

const engine = (env?: Record<string, string>, threads?: number): Contender =>
  onConfig([process.execPath, ...process.execArgv, HAPROXYCTL, 'run'], env, threads);

const nginx: Contender = (load, stage, port) => {
  const http = `upstream origin { server 127.0.0.1:${stage.originPort}; keepalive 128; keepalive_requests 100000000; }
    server { listen 127.0.0.1:${port} backlog=8192; location / { proxy_pass http://origin; proxy_http_version 1.1;
      proxy_buffering off; proxy_buffer_size 64k; proxy_buffers 8 64k;
      proxy_set_header Connection ""; proxy_set_header X-Forwarded-For $remote_addr; } }`;
  return load.plain ? { command: nginxConfig(stage, 'proxy', http), cores: PROXY_CORE } : undefined;
};

const httpProxy: Contender = (load, stage, port) => {
  const command = [process.execPath, join(import.meta.dirname, 'http-proxy.js'), `${port}`, `${stage.originPort}`];
  return load.plain ? { command, cores: PROXY_CORE } : undefined;
};

export const CONTENDERS: Readonly<Record<string, Contender>> = {
  haproxy: onConfig(['haproxy']),
  // On the best driver that works here.
  engine: engine(),
  epoll: engine({ HAPROXYCTL_DRIVER: 'epoll' }),
  node: engine({ HAPROXYCTL_DRIVER: 'node' }),
  'two-threads': engine({}, 2),
  nginx,
  'http-proxy-3': httpProxy,
};
