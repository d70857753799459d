import type { SessionOptions, Settings } from 'node:http2';
import type { HeadPool } from '../http/head-pool.ts';
import { flag, keywordTable, last } from '../load/keywords.ts';

const LARGEST_WINDOW = 2 ** 31 - 1;
const FRAME_SIZES = [2 ** 14, 2 ** 24 - 1] as const;
/** What RFC 9113, 6.5.2 charges for a field beyond its text. */
const FIELD_OVERHEAD = 32;

export const tuningKeywords = keywordTable('global', {
  headerTableSize: last('tune.h2.header-table-size', (args) => args.integer(4096, 65536), 4096),
  initialWindowSize: last('tune.h2.initial-window-size', (args) => args.integer(0, LARGEST_WINDOW), 65535),
  maxStreams: last('tune.h2.max-concurrent-streams', (args) => args.integer(), 100),
  maxFrameSize: last('tune.h2.max-frame-size', (args) => args.integer(...FRAME_SIZES), FRAME_SIZES[0]),
  hideWebSockets: flag('h2-workaround-bogus-websocket-clients'),
});

/** `tune.h2.*`, as node:http2 wants it. */
export class Tuning {
  /** On one connection, of either side. */
  readonly maxStreams: number;
  readonly towardsClients: SessionOptions;
  readonly towardsServers: SessionOptions;

  constructor(values: ReturnType<typeof tuningKeywords.read>, heads: HeadPool) {
    const { headerTableSize, initialWindowSize, maxFrameSize } = values;
    // Pseudo-fields and the crumbs of a cookie count too, until they are joined.
    const maxHeaderListPairs = 2 * heads.maxFields + 4;
    const largestBlock = heads.bufferSize + FIELD_OVERHEAD * maxHeaderListPairs;
    const settings: Settings = { headerTableSize, initialWindowSize, maxFrameSize };
    if (largestBlock > 65535) settings.maxHeaderListSize = largestBlock;
    const limits: SessionOptions = {
      maxHeaderListPairs,
      maxSendHeaderBlockLength: 4 * largestBlock,
      // In megabytes. Channels bound what a stream holds; Node's own bound would refuse streams on a busy connection.
      maxSessionMemory: 2 ** 20,
    };
    this.maxStreams = values.maxStreams || Number.POSITIVE_INFINITY;
    // Until a server has stated its limit, only one request goes out, so that none is refused.
    this.towardsServers = { ...limits, peerMaxConcurrentStreams: 1, settings: { ...settings, enablePush: false } };
    this.towardsClients = {
      ...limits,
      settings: {
        ...settings,
        maxConcurrentStreams: values.maxStreams || undefined,
        enableConnectProtocol: !values.hideWebSockets,
      },
    };
  }
}
