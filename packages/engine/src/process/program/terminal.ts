import { toBytes } from '../../config/text.ts';
import { type ConsoleLabel, consoleLine } from '../../state/logger.ts';

/** Where messages go. */
export class Terminal {
  /** `-q` hides everything. `quiet` leaves alerts, which say why a start has failed. */
  hides: 'nothing' | 'warnings' | 'everything' = 'nothing';
  /** Until it has started, a daemon or a worker speaks through the process that started it. */
  relay: ((line: string) => void) | undefined;

  constructor() {
    // A proxy must outlive the reader of its messages.
    process.stderr.on('error', () => {});
  }

  /** Takes Latin-1 text. */
  readonly write = (line: string): void => {
    if (this.relay) this.relay(line);
    else if (this.hides === 'nothing' || (this.hides === 'warnings' && line.startsWith('[ALERT]'))) {
      process.stderr.write(line, 'latin1');
    }
  };

  say(label: ConsoleLabel, message: string): void {
    this.write(consoleLine(label, toBytes(message)));
  }

  /** A result, as opposed to a message. */
  print(line: string): void {
    if (this.hides !== 'everything') process.stdout.write(`${line}\n`);
  }
}
