import { clock } from '../../io/clock.ts';
import { type Expiring, Timer } from '../../io/timers.ts';
import { Health, type Server } from '../../state/server.ts';
import { WEIGHT_SCALE } from '../server-set.ts';

/** Raises a starting server's weight and connection limit step by step, until its `slowstart` is over. */
export class WarmUp implements Expiring {
  readonly #timer: Timer = new Timer(this);

  constructor(private readonly server: Server) {}

  /** Sets the warmth that is due now, and goes on doing so for as long as the server is starting. */
  follow(): void {
    const { server } = this;
    const { health, changedAt } = server.state;
    const progress = (clock.now - changedAt) / server.slowStart;
    if (health === Health.Starting && progress < 1) {
      server.update({ warmth: Math.floor(progress * WEIGHT_SCALE + 1) / WEIGHT_SCALE });
      this.#timer.after(Math.ceil(server.slowStart / WEIGHT_SCALE));
    } else {
      server.update({ warmth: 1, health: health === Health.Starting ? Health.Running : health });
      this.stop();
    }
  }

  stop(): void {
    this.#timer.cancel();
  }

  onTimeout(): void {
    const { proxy } = this.server;
    this.follow();
    proxy.backend.slots.review(proxy);
  }
}
