import { createSocket } from 'node:dgram';
import type { SocketAddress } from './address.ts';
import { loadNative } from './drivers.ts';

export interface DatagramSender {
  /** Sends Latin-1 text without waiting, and says whether the system took it. */
  send(text: string): boolean;
  close(): Promise<void>;
}

/** Throws for a Unix socket where there is no native driver, since Node has no datagrams on those. */
export async function openDatagramSender(address: SocketAddress): Promise<DatagramSender> {
  const native = await loadNative(() => import('./native/datagrams.ts'));
  if (native) return new native.NativeDatagramSender(address);
  if (!address.ip) throw new Error('logging to a Unix socket needs Linux and the koffi package');
  const host = `${address.ip}`;
  const socket = createSocket(address.ip.family === 4 ? 'udp4' : 'udp6').on('error', () => {});
  socket.unref();
  let sent = Promise.resolve();
  return {
    send(text) {
      sent = new Promise((resolve) => socket.send(Buffer.from(text, 'latin1'), address.port, host, () => resolve()));
      return true;
    },
    close: () => sent.then(() => void socket.close()),
  };
}
