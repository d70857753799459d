import { listensOnNetwork, verifiesClients } from '../outline/exposure.ts';
import { lastSetting } from '../outline/outline.ts';
import { spanOf, type WarningRule } from '../rule.ts';

const WRITABLE_BY_ALL = 0o002;

export const openAdminSocket: WarningRule = {
  name: 'open-admin-socket',
  summary: 'A stats socket of level `admin` is open to the network, or to every local user',
  explanation: 'The socket asks for no password. Whoever reaches it can send traffic to a server of their own.',
  wrong: `global
  stats socket :9999 level admin`,
  right: `global
  stats socket /run/haproxy/admin.sock mode 660 level admin`,

  *check({ config }) {
    for (const socket of config.global.binds) {
      if (lastSetting(socket, 'level')?.args[0]?.text !== 'admin' || verifiesClients(socket)) continue;
      const mode = lastSetting(socket, 'mode')?.args[0];
      if (listensOnNetwork(socket)) {
        yield {
          ...spanOf(socket.address),
          message: 'anyone who can reach this address has full control of the proxy, with no password',
          hint: "use a UNIX socket or 127.0.0.1, or ask for a certificate with 'ssl verify required'",
        };
      } else if (mode && Number.parseInt(mode.text, 8) & WRITABLE_BY_ALL) {
        yield {
          ...spanOf(mode),
          message: 'every user of this machine has full control of the proxy through this admin socket',
          hint: "write 'mode 660', and name those who may use it with 'group'",
        };
      }
    }
  },
};
