import { clock } from '../io/clock.ts';
import { Gauge, type Sharing } from './gauge.ts';

export enum Count {
  Connections,
  Sessions,
  Requests,
  BytesIn,
  BytesOut,
  DeniedConnections,
  DeniedSessions,
  DeniedRequests,
  DeniedResponses,
  RequestErrors,
  ConnectErrors,
  ResponseErrors,
  InternalErrors,
  FailedRewrites,
  Retries,
  Redispatches,
  ClientAborts,
  ServerAborts,
  /** Chosen by the balancer. */
  Selections,
  Connects,
  Reuses,
  /** Requests that the proxy answered itself. */
  Intercepted,
  /** `OtherResponses + n` counts the statuses n00 to n99. */
  OtherResponses,
  Responses1xx,
  Responses2xx,
  Responses3xx,
  Responses4xx,
  Responses5xx,
  CompressionIn,
  CompressionOut,
  CompressionBypassed,
  CompressedResponses,
  CacheLookups,
  CacheHits,
  FailedChecks,
  FailedObservations,
  DownTransitions,
  /** Handshakes that made a new session. */
  TlsSessions,
  TlsResumedSessions,
  TlsFailedHandshakes,
  /** On the process: those with clients and with servers, whatever came of them. */
  TlsConnections,
  Http1Connections,
  Http1Streams,
  Http2Connections,
  Http2Streams,
  Http2HeadersReceived,
  Http2DataReceived,
  Http2SettingsReceived,
  Http2ResetsReceived,
  Http2GoawaysReceived,
  Http2ConnectionErrors,
  Http2StreamErrors,
  Http2ResetsSent,
  Http2GoawaysSent,
}

/** What is open now. No limit rests on these, so they can be striped like the totals. */
export enum Open {
  TlsConnections,
  Http1Connections,
  Http1Streams,
  Http2Connections,
  Http2Streams,
}

export enum Rate {
  Connections,
  Sessions,
  Requests,
  /** This and those after it are kept on the process only. */
  BytesOut,
  TlsSessions,
  TlsFrontendKeys,
  TlsBackendKeys,
  CompressionIn,
  CompressionOut,
}

export enum Duration {
  Queue,
  Connect,
  Response,
  Total,
}

const size = (names: object): number => Object.keys(names).length / 2;

// One thread's stripe. Everything from PEAKS to OPEN is a maximum.
const LAST_SESSION = size(Count);
const TIMED_STREAMS = LAST_SESSION + 1;
const DURATION_SUMS = TIMED_STREAMS + 1;
/** Three cells a rate: the second that is being counted, its count, and the count of the second before. */
const RATES = DURATION_SUMS + size(Duration);
const PEAKS = RATES + 3 * size(Rate);
const PEAK_CURRENT = PEAKS;
const PEAK_QUEUED = PEAKS + 1;
const PEAK_RATES = PEAKS + 2;
const PEAK_DURATIONS = PEAK_RATES + size(Rate);
const OPEN = PEAK_DURATIONS + size(Duration);
const STRIPE = OPEN + size(Open);
/** Durations are averaged over about this many streams. */
const WINDOW = 512;

/**
 * The statistics of the process, a frontend, a listener, a backend or a server. Each thread writes a stripe of its
 * own, so counting needs no atomic instruction, and a reader adds the stripes up.
 */
export class Counters {
  /** Connections on a frontend or listener; streams on a backend or server. */
  readonly current: Gauge;
  readonly queued: Gauge;
  readonly #stripes: Float64Array[];
  readonly #mine: Float64Array;

  constructor(sharing: Sharing) {
    this.current = new Gauge(sharing);
    this.queued = new Gauge(sharing);
    this.#stripes = Array.from({ length: sharing.threads.count }, () => sharing.memory.float64(STRIPE));
    this.#mine = this.#stripes[sharing.threads.id];
  }

  add(count: Count, amount = 1): void {
    this.#mine[count] += amount;
  }

  /** Counts something that has begun, and stays open until `adjust` takes it back. */
  begin(count: Count, open: Open): void {
    this.#mine[count]++;
    this.#mine[OPEN + open]++;
  }

  adjust(open: Open, change: 1 | -1): void {
    this.#mine[OPEN + open] += change;
  }

  addResponse(status: number): void {
    this.#mine[Count.OtherResponses + (status >= 100 && status < 600 ? (status / 100) | 0 : 0)]++;
  }

  /** Counts a stream that a backend or server has taken on. */
  addSession(): void {
    this.#mine[Count.Sessions]++;
    this.#mine[LAST_SESSION] = clock.now + 1;
    this.tick(Rate.Sessions);
  }

  /** Adds one to `current` unless it stands at `limit`, and says whether it did. A limit of 0 is none. */
  enter(limit = 0): boolean {
    if (!this.current.addBelow(limit)) return false;
    this.notePeak();
    return true;
  }

  notePeak(): void {
    this.#raise(PEAK_CURRENT, this.current.value);
  }

  leave(): void {
    this.current.add(-1);
  }

  enqueue(): void {
    this.#raise(PEAK_QUEUED, this.queued.add(1));
  }

  /** Counts events towards a rate per second. */
  tick(rate: Rate, amount = 1): void {
    const mine = this.#mine;
    const at = RATES + 3 * rate;
    const second = Math.floor(clock.now / 1000);
    if (mine[at] !== second) {
      mine[at + 2] = mine[at] === second - 1 ? mine[at + 1] : 0;
      mine[at + 1] = 0;
      mine[at] = second;
    }
    mine[at + 1] += amount;
    let events = mine[at + 1];
    if (this.#stripes.length > 1) {
      for (const stripe of this.#stripes) if (stripe !== mine && stripe[at] === second) events += stripe[at + 1];
    }
    this.#raise(PEAK_RATES + rate, events);
  }

  addDurations(queue: number, connect: number, response: number, total: number): void {
    const decay = this.#mine[TIMED_STREAMS]++ < WINDOW ? 1 : 1 - 1 / WINDOW;
    this.#addDuration(Duration.Queue, queue, decay);
    this.#addDuration(Duration.Connect, connect, decay);
    this.#addDuration(Duration.Response, response, decay);
    this.#addDuration(Duration.Total, total, decay);
  }

  total(count: Count): number {
    return this.#sum((stripe) => stripe[count]);
  }

  open(open: Open): number {
    return this.#sum((stripe) => stripe[OPEN + open]);
  }

  /** Events in the last second: all of this second's, and the share of the one before that is still in reach. */
  rate(rate: Rate): number {
    const at = RATES + 3 * rate;
    const second = Math.floor(clock.now / 1000);
    const events = (wanted: number): number =>
      this.#sum((stripe) => (stripe[at] === wanted ? stripe[at + 1] : stripe[at] === wanted + 1 ? stripe[at + 2] : 0));
    const current = events(second);
    const previous = events(second - 1);
    // One event a second would otherwise flicker between 1 and 0.
    if (current === 0 && previous <= 1) return previous;
    return current + Math.floor((previous * (1000 - (clock.now % 1000))) / 1000);
  }

  average(duration: Duration): number {
    const streams = this.#sum((stripe) => Math.min(stripe[TIMED_STREAMS], WINDOW));
    return streams === 0 ? 0 : Math.ceil(this.#sum((stripe) => stripe[DURATION_SUMS + duration]) / streams - 0.01) || 0;
  }

  get peakCurrent(): number {
    return this.#highest(PEAK_CURRENT);
  }

  get peakQueued(): number {
    return this.#highest(PEAK_QUEUED);
  }

  peakRate(rate: Rate): number {
    return this.#highest(PEAK_RATES + rate);
  }

  peakDuration(duration: Duration): number {
    return this.#highest(PEAK_DURATIONS + duration);
  }

  /** Seconds since `addSession`, or -1 if there has been none. */
  get secondsSinceSession(): number {
    const last = this.#highest(LAST_SESSION);
    return last === 0 ? -1 : Math.max(0, Math.floor((clock.now + 1 - last) / 1000));
  }

  /** Resets the maximums, and with `all` the totals too. */
  clear(all: boolean): void {
    for (const stripe of this.#stripes) stripe.fill(0, all ? 0 : PEAKS, OPEN);
  }

  #addDuration(duration: Duration, value: number, decay: number): void {
    this.#mine[DURATION_SUMS + duration] = this.#mine[DURATION_SUMS + duration] * decay + value;
    this.#raise(PEAK_DURATIONS + duration, value);
  }

  #raise(cell: number, value: number): void {
    if (value > this.#mine[cell]) this.#mine[cell] = value;
  }

  #sum(read: (stripe: Float64Array) => number): number {
    return this.#stripes.reduce((sum, stripe) => sum + read(stripe), 0);
  }

  #highest(cell: number): number {
    return Math.max(...this.#stripes.map((stripe) => stripe[cell]));
  }
}
