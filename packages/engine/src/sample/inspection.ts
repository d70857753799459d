/**
 * How a fetch says "not enough data yet" during an `inspect-delay`. Rules are evaluated without a pause, so one of
 * these serves the whole thread: call `begin` before a rule, wait if it leaves `starved` set, and call `end` after.
 */
class Inspection {
  /** More data may still come, and the delay has not run out. */
  open = false;
  /** What was evaluated could turn out otherwise with more data. A condition has then given `false`. */
  starved = false;

  begin(moreMayCome: boolean): void {
    this.open = moreMayCome;
    this.starved = false;
  }

  end(): void {
    this.begin(false);
  }

  /** Called by a fetch whose answer, or lack of one, is not final. */
  wantMore(): undefined {
    this.starved = this.open;
  }
}

export const inspection = new Inspection();
