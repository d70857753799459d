/** A class that its owner makes one of, on first use. */
export type UnitClass<Owner, Unit> = new (owner: Owner) => Unit;

/**
 * Lets a feature keep its own state on the runtime, a proxy, a listener or a server, with no field for it there.
 * Look a unit up while loading and keep it in a closure. One that allocates shared memory must be made while loading.
 */
export class UnitOwner {
  readonly #units = new Map<unknown, unknown>();

  unit<Unit>(Class: UnitClass<this, Unit>): Unit {
    if (!this.#units.has(Class)) this.#units.set(Class, new Class(this));
    return this.#units.get(Class) as Unit;
  }

  /** The unit, if a feature has made it. */
  findUnit<Unit>(Class: new (...args: never[]) => Unit): Unit | undefined {
    return this.#units.get(Class) as Unit | undefined;
  }

  /** Keeps a unit that takes more than its owner to make. */
  attach<Unit extends object>(unit: Unit): Unit {
    this.#units.set(unit.constructor, unit);
    return unit;
  }
}
