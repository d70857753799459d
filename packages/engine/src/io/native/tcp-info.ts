import { createRequire } from 'node:module';
import type * as Koffi from 'koffi';

const [SOL_TCP, TCP_INFO] = [6, 11];

/** Where Linux's `struct tcp_info` has each figure, counted in 32-bit words. Times are in microseconds. */
const WORDS = { unacked: 6, sacked: 7, lost: 8, retrans: 9, fackets: 10, rtt: 17, rttvar: 18, reordering: 22 };

export type TcpFigure = keyof typeof WORDS;

/** Gives nothing for a descriptor that is no TCP socket. */
export type TcpInfo = (fd: number, figure: TcpFigure) => number | undefined;

/** What the kernel has measured of a connection, on Linux with koffi. Like crypt.ts, this module always loads. */
export function loadTcpInfo(): TcpInfo | undefined {
  if (process.platform !== 'linux') return undefined;
  try {
    const koffi: typeof Koffi = createRequire(import.meta.url)('koffi');
    const getsockopt = koffi.load(null).func('int getsockopt(int, int, int, void *, void *)');
    const [info, length] = [new Uint32Array(WORDS.reordering + 1), new Uint32Array(1)];
    return (fd, figure) => {
      length[0] = info.byteLength;
      return getsockopt(fd, SOL_TCP, TCP_INFO, info, length) < 0 ? undefined : info[WORDS[figure]];
    };
  } catch {
    return undefined;
  }
}
