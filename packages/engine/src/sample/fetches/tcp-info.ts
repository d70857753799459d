// What the kernel has measured of the client's connection. Where it cannot be asked, there is no value, as in HAProxy.
import { loadTcpInfo, type TcpFigure, type TcpInfo } from '../../io/native/tcp-info.ts';
import type { Reader } from '../context.ts';
import { type Fetch, type FetchTable, fetch } from '../definitions.ts';

let tcpInfo: TcpInfo | undefined;

function figureReader(figure: TcpFigure, divisor: number): Reader<number> {
  tcpInfo ??= loadTcpInfo();
  return ({ session: { ended, transport } }) => {
    // The descriptor of a session that has ended may be another client's by now.
    const value = ended ? undefined : tcpInfo?.(transport.peekDescriptor?.() ?? transport.fd, figure);
    return value === undefined ? undefined : Math.round(value / divisor);
  };
}

const MICROSECONDS = { ms: 1000, us: 1 };

const time = (figure: TcpFigure): Fetch =>
  fetch('sint', (call) => figureReader(figure, call.choice(0, MICROSECONDS, MICROSECONDS.ms)));
const count = (figure: TcpFigure): Fetch => fetch('sint', () => figureReader(figure, 1));

export const TCP_INFO: FetchTable = {
  fc_rtt: time('rtt'),
  fc_rttvar: time('rttvar'),
  fc_unacked: count('unacked'),
  fc_sacked: count('sacked'),
  fc_lost: count('lost'),
  fc_retrans: count('retrans'),
  fc_fackets: count('fackets'),
  fc_reordering: count('reordering'),
};
