import { lowerCase } from '../sample/bytes.ts';

/** `*.a.test` for `www.a.test`: a wildcard stands for exactly one label. */
export function wildcardFor(name: string): string {
  const dot = name.indexOf('.');
  return dot < 0 ? '' : `*${name.slice(dot)}`;
}

/** Finds what is offered under a server name. Patterns are names, wildcards, or a `!` and a name to leave out. */
export class NameIndex<T> {
  readonly #byPattern = new Map<string, T[]>();

  add(value: T, patterns: readonly string[]): void {
    for (const pattern of new Set(patterns.map(lowerCase))) {
      const values = this.#byPattern.get(pattern);
      if (values) values.push(value);
      else this.#byPattern.set(pattern, [value]);
    }
  }

  /** Exact matches before wildcards, each in the order in which they were added. */
  find(serverName: string): T[] {
    const name = lowerCase(serverName);
    const [exact, wild, excluded] = [name, wildcardFor(name), `!${name}`].map((key) => this.#byPattern.get(key) ?? []);
    return [...(name.startsWith('!') ? [] : exact), ...wild.filter((value) => !excluded.includes(value))];
  }
}
