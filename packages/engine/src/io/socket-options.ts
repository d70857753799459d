import type { SocketOption } from './transport.ts';

const [SOL_IP, SOL_SOCKET, SOL_TCP, SOL_IPV6] = [0, 1, 6, 41];

/** Linux's numbers for the options that a config can ask for. */
const OPTIONS = {
  typeOfService: [SOL_IP, 1],
  trafficClass: [SOL_IPV6, 67],
  mark: [SOL_SOCKET, 36],
  timeToLive: [SOL_IP, 2],
  hopLimit: [SOL_IPV6, 16],
  repair: [SOL_TCP, 19],
  freeBind: [SOL_IP, 15],
  transparent: [SOL_IP, 19],
  sendBuffer: [SOL_SOCKET, 7],
  receiveBuffer: [SOL_SOCKET, 8],
  device: [SOL_SOCKET, 25],
  maxSegment: [SOL_TCP, 2],
  keepAliveIdle: [SOL_TCP, 4],
  keepAliveInterval: [SOL_TCP, 5],
  keepAliveCount: [SOL_TCP, 6],
  deferAccept: [SOL_TCP, 9],
  quickAck: [SOL_TCP, 12],
  userTimeout: [SOL_TCP, 18],
  fastOpen: [SOL_TCP, 23],
} as const;

/** The options among `values` that are set. */
export function socketOptions(values: { [Name in keyof typeof OPTIONS]?: number | string | boolean }): SocketOption[] {
  return Object.entries(OPTIONS).flatMap(([key, [level, name]]) => {
    const value = values[key as keyof typeof OPTIONS];
    return value === undefined || value === false ? [] : [{ level, name, value: value === true ? 1 : value }];
  });
}
