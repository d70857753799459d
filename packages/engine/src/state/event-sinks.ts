import { writeSync } from 'node:fs';

export type EventSink = (line: string) => void;

function descriptorSink(descriptor: number): EventSink {
  return (line) => {
    try {
      writeSync(descriptor, `${line}\n`, null, 'latin1');
    } catch {
      // As in HAProxy, an event is dropped when its reader is slow or gone.
    }
  };
}

/** Where the `debug` converter can write, by name. Rings add themselves while loading. */
export class EventSinks {
  readonly byName = new Map([
    ['stdout', descriptorSink(1)],
    ['stderr', descriptorSink(2)],
  ]);
}
