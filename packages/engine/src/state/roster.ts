export interface Enrolled {
  /** Belongs to the roster. */
  rosterIndex: number;
}

/** A set that costs one array slot to join and to leave. It keeps no order. */
export class Roster<Member extends Enrolled> {
  readonly #members: Member[] = [];

  get size(): number {
    return this.#members.length;
  }

  add(member: Member): void {
    member.rosterIndex = this.#members.push(member) - 1;
  }

  remove(member: Member): void {
    const last = this.#members.pop();
    if (last === undefined || last === member) return;
    last.rosterIndex = member.rosterIndex;
    this.#members[last.rosterIndex] = last;
  }

  /** A copy, so that members may leave while it is walked. */
  list(): Member[] {
    return this.#members.slice();
  }
}
