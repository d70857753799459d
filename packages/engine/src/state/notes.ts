/** A session or a stream. */
export interface Noted {
  notes: unknown[] | undefined;
}

let slots = 0;

/** A typed place where one feature keeps something on a session or stream. Make one a module, at its top level. */
export class Note<T> {
  readonly #slot = slots++;

  get(owner: Noted): T | undefined {
    return owner.notes?.[this.#slot] as T | undefined;
  }

  set(owner: Noted, value: T | undefined): void {
    owner.notes ??= new Array(slots);
    owner.notes[this.#slot] = value;
  }
}
