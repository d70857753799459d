import { spawn } from 'node:child_process';
import { toText } from '../../../config/text.ts';
import type { SocketAddress } from '../../../io/address.ts';
import { clock } from '../../../io/clock.ts';
import { describeSystemError } from '../../../load/arguments.ts';
import { type CheckResult, CheckStatus } from '../../../state/check-state.ts';
import type { Server } from '../../../state/server.ts';
import type { Script } from '../probe.ts';

const hostOf = (address: SocketAddress | undefined): string => `${address?.ip ?? address?.path ?? ''}`;
const portOf = (address: SocketAddress | undefined): string => (address?.ip ? `${address.port}` : '');

function environmentOf(server: Server, path: string): Record<string, string> {
  const { proxy, address, line } = server;
  const bound = proxy.listeners[0]?.socket.address;
  const listening = typeof bound === 'object' ? bound : undefined;
  const stated = (keyword: string): string[] | undefined =>
    line.settings.findLast((setting) => setting.keyword === keyword)?.args.map(({ text }) => text);
  return {
    PATH: path,
    HAPROXY_PROXY_NAME: proxy.name,
    HAPROXY_PROXY_ID: `${proxy.id}`,
    HAPROXY_PROXY_ADDR: hostOf(listening),
    HAPROXY_PROXY_PORT: portOf(listening),
    HAPROXY_SERVER_NAME: server.name,
    HAPROXY_SERVER_ID: `${server.id}`,
    HAPROXY_SERVER_ADDR: hostOf(address),
    HAPROXY_SERVER_PORT: portOf(address),
    HAPROXY_SERVER_MAXCONN: `${server.state.maxConnections}`,
    HAPROXY_SERVER_CURCONN: `${server.counters.current.value}`,
    HAPROXY_SERVER_SSL: stated('ssl') ? '1' : '0',
    HAPROXY_SERVER_PROTO: proxy.mode === 'http' ? (stated('proto')?.[0] ?? 'h1') : 'tcp',
  };
}

/** `option external-check`: a program's exit status decides. No shell is involved. */
export function externalScript(command: string, path: string): Script {
  return {
    connections: [],
    run(probe) {
      const env = environmentOf(probe.server, toText(path));
      const args = [
        env.HAPROXY_PROXY_ADDR || 'NOT_USED',
        env.HAPROXY_PROXY_PORT || 'NOT_USED',
        env.HAPROXY_SERVER_ADDR,
        env.HAPROXY_SERVER_PORT || 'NOT_USED',
      ];
      const child = spawn(toText(command), args, {
        env,
        cwd: probe.server.proxy.runtime.folder,
        stdio: ['ignore', 'inherit', 'inherit'],
      });
      let result: CheckResult | undefined;
      const settle = (outcome: CheckResult): void => {
        result ??= outcome;
        clock.tick();
        probe.notify();
      };
      child.on('error', (error) =>
        settle({ status: CheckStatus.PROCERR, code: 255, info: describeSystemError(error) }),
      );
      child.on('exit', (code) =>
        settle({ status: code === 0 ? CheckStatus.PROCOK : CheckStatus.PROCERR, code: code ?? 0 }),
      );
      probe.timeoutStatus = CheckStatus.PROCTOUT;
      probe.cleanUps.push(() => child.kill());
      return probe.until(() => result);
    },
  };
}
