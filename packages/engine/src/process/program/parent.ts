import type { Handle } from '../../io/node/handles.ts';
import type { Order, Policy, Report } from './messages.ts';
import type { Terminal } from './terminal.ts';

/** A daemon's or a worker's line to the process that started it. */
export class Parent {
  hasStarted = false;

  constructor(private readonly terminal: Terminal) {
    terminal.relay = (line) => void this.send({ type: 'console', line });
  }

  /** Settles also if the parent has gone. */
  send(report: Report, handle?: Handle): Promise<void> {
    return new Promise((resolve) => process.send?.(report, handle, {}, () => resolve()));
  }

  on<Type extends Order['type']>(type: Type, obey: (order: Order & { type: Type }, handle: Handle) => unknown): void {
    process.on('message', (order: Order, handle) => order.type === type && obey(order as never, handle as Handle));
  }

  started(policy: Policy): void {
    this.hasStarted = true;
    this.terminal.relay = undefined;
    void this.send({ type: 'started', policy });
  }
}
