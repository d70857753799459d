import { isAvailable, type Release } from '../syntax/releases.ts';
import type { Expression } from '../syntax/tree.ts';
import { CONVERTER_ROWS } from './converters.ts';
import { FETCH_ROWS } from './fetches.ts';
import type { Scope } from './places.ts';
import { expandRow, type SampleType, type Signature } from './signature.ts';

export interface Fetch extends Signature {
  readonly scope: Scope;
}

/** Indexes its rows at first use: a proxy or a log reader that checks nothing does not pay for them. */
class SampleCatalog<Entry extends Signature> {
  private readonly load: () => Entry[];
  private byName: Map<string, Entry[]> | undefined;

  constructor(load: () => Entry[]) {
    this.load = load;
  }

  /** The entry of that name in one release. */
  find(name: string, release: Release): Entry | undefined {
    return this.versions(name).find((entry) => isAvailable(entry, release));
  }

  /** The entries of that name in every release. */
  versions(name: string): readonly Entry[] {
    return this.index().get(name) ?? [];
  }

  names(release: Release): string[] {
    return [...this.index().keys()].filter((name) => this.find(name, release));
  }

  private index(): Map<string, Entry[]> {
    if (this.byName) return this.byName;
    this.byName = new Map();
    for (const entry of this.load()) this.byName.set(entry.name, [...(this.byName.get(entry.name) ?? []), entry]);
    return this.byName;
  }
}

export const FETCHES = new SampleCatalog<Fetch>(() =>
  Object.entries(FETCH_ROWS).flatMap(([scope, rows]) =>
    rows.flatMap(expandRow).map((signature) => ({ ...signature, scope: scope as Scope })),
  ),
);

export const CONVERTERS = new SampleCatalog<Signature>(() => CONVERTER_ROWS.flatMap(expandRow));

/** Registered by a Lua script or by a device detection module, so that no table can list them. */
export function isExtension(name: string): boolean {
  return /^(lua\.|51d\.|da-csv|wurfl-get)/.test(name);
}

/** The type of an expression's result, or `any` when that is not known. */
export function typeOfExpression({ fetch, converters }: Expression, release: Release): SampleType {
  let type = FETCHES.find(fetch.name, release)?.output ?? 'any';
  for (const { name } of converters) {
    const output = CONVERTERS.find(name, release)?.output ?? 'any';
    if (output !== 'same') type = output;
  }
  return type;
}
