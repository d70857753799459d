import type { Word } from '../../config/model.ts';
import type { SocketAddress } from '../../io/address.ts';
import { withAddress } from '../../io/config-addresses.ts';
import { type DatagramSender, openDatagramSender } from '../../io/datagrams.ts';
import { LineWriter } from '../../io/line-writer.ts';
import { ConfigError, didYouMean } from '../../load/arguments.ts';
import { readAddress } from '../../load/endpoints.ts';
import type { Site } from '../../load/loader.ts';
import { Gauge } from '../../state/gauge.ts';
import type { Runtime } from '../../state/runtime.ts';
import type { Envelope } from './envelope.ts';
import { Forwarder, type Forwarding } from './forwarder.ts';
import { Ring } from './ring.ts';

/** Where finished lines go. */
export interface Sink {
  /** A ring has its own envelope and limit, which override those of a `log` line. */
  readonly envelope?: Envelope;
  readonly maxLength?: number;
  /** The line has no line break. Says whether it was taken. */
  send(line: string): boolean;
}

export interface RingSink extends Sink {
  readonly ring: Ring;
  readonly description: string;
}

const SYSLOG_PORT = 514;
const IMPLICIT_RING_SIZE = 1024 * 1024;

/** A thread's sinks. Two `log` lines with the same address share one. */
export class Sinks {
  readonly rings = new Map<string, RingSink>();
  readonly dropped: Gauge;
  readonly #byAddress = new Map<string, Sink>();

  constructor(private readonly runtime: Runtime) {
    this.dropped = new Gauge(runtime);
  }

  find(word: Word, site: Site): Sink {
    const sink = this.#byAddress.get(word.text) ?? this.#create(word, site);
    this.#byAddress.set(word.text, sink);
    return sink;
  }

  /** A ring lives in the main thread, and the others send their lines there. */
  createRing(name: string, size: number): Pick<RingSink, 'ring' | 'send'> {
    const ring = new Ring(size);
    const push = this.runtime.threads.define(`ring ${name}`, (line: string) => ring.push(line));
    const send = (line: string): boolean => {
      push.tell(0, line);
      return true;
    };
    return { ring, send };
  }

  forward(ring: Ring, word: Word, site: Site, options: Forwarding): void {
    const { runtime } = this;
    const start = (address: SocketAddress): void => {
      runtime.onStart(() => {
        const forwarder = new Forwarder(ring, runtime.driver, address, options);
        runtime.onStop(() => forwarder.close());
      });
    };
    if (runtime.isMainThread) withAddress(word, site, start, SYSLOG_PORT);
  }

  #create(word: Word, site: Site): Sink {
    const { text, place } = word;
    if (text.startsWith('ring@')) {
      const name = text.slice('ring@'.length);
      const ring = this.rings.get(name);
      if (!ring) throw new ConfigError(`there is no ring '${name}'`, place, didYouMean(name, this.rings.keys()));
      return ring;
    }
    const fd = ['stdout', 'stderr'].indexOf(text) + 1;
    const address = readAddress(fd ? { text: `fd@${fd}`, place } : word, ['ip', 'unix', 'abns', 'fd']);
    if (address.kind === 'fd') return this.#descriptor(address.fd);
    if (address.socketType !== 'stream') return this.#datagrams(word, site);
    const sink = this.createRing(text, IMPLICIT_RING_SIZE);
    this.forward(sink.ring, word, site, { framing: 'legacy', connectTimeout: 1000 });
    return sink;
  }

  #descriptor(fd: number): Sink {
    const { runtime } = this;
    let writer: LineWriter | undefined;
    runtime.onStart(() => {
      writer = new LineWriter(fd, runtime.threads.count > 1);
    });
    runtime.onStop(() => writer?.close());
    return { send: (line) => writer?.write(`${line}\n`) ?? false };
  }

  #datagrams(word: Word, site: Site): Sink {
    const { runtime } = this;
    let sender: DatagramSender | undefined;
    const open = (address: SocketAddress): void => {
      runtime.onStart(async () => {
        sender = await openDatagramSender(address).catch((error) => {
          throw new ConfigError(`cannot log to '${word.text}': ${error.message}`, word.place);
        });
      });
    };
    withAddress(word, site, open, SYSLOG_PORT);
    runtime.onStop(() => sender?.close());
    return { send: (line) => sender?.send(`${line}\n`) ?? false };
  }
}
