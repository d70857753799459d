import type { Transport } from '../io/transport.ts';
import type { Greeting } from './wire/greeting.ts';

/** How long a connection may take to open, and a peer may be silent. */
export const PATIENCE_MS = 5000;

/** A connection with a peer, whichever side opened it. */
export interface Line {
  readonly transport: Transport;
  /** Sends what has been written first. */
  close(): void;
}

export interface GreetingListener<T> {
  /** `rest` came after the greeting, and is only borrowed. */
  onGreeting(greeting: T, rest: Buffer): void;
  onLost(): void;
}

/** Reads from a transport until `parse` makes something of it. The listener must then take it over, or close it. */
export function awaitGreeting<T extends Greeting>(
  transport: Transport,
  parse: (text: string) => T | undefined,
  { onGreeting, onLost }: GreetingListener<T>,
): void {
  let text = '';
  transport.receiver = {
    onData(bytes, start, end) {
      const before = text.length;
      text += bytes.toString('latin1', start, end);
      const greeting = parse(text);
      if (greeting) onGreeting(greeting, bytes.subarray(start + Math.max(0, greeting.length - before), end));
    },
    onEnd: onLost,
    onError: onLost,
    onConnected() {},
    onDrain() {},
  };
  transport.resume();
}
