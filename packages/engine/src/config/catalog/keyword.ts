import { compareVersions } from '../versions.ts';

/** One row of the catalog: a line of a section, an option of `bind` or `server`, or an action of a rule. */
export interface Keyword {
  /** With all its words: `timeout connect`. */
  readonly name: string;
  /** Its arguments, in the notation of syntax.ts. */
  readonly syntax: string;
  /** The first release that has it. Absent for those older than the catalog. */
  readonly since?: string;
  /** The first release that refuses it. */
  readonly removedIn?: string;
  readonly successor?: string;
  /** `no` may stand in front. */
  readonly negatable?: true;
  /** The name carries its first argument in parentheses: `set-var(txn.a)`. */
  readonly parentheses?: 'required' | 'optional';
  /** For a proxy's lines: which side of a proxy they act on. Both, if absent. */
  readonly side?: 'frontend' | 'backend';
  /** On the wrong side it is refused, where most lines are only ignored. */
  readonly strictSide?: true;
  /** For a proxy's lines: `named` ones need a `defaults` section with a name. Any will do, if absent. */
  readonly inDefaults?: 'never' | 'named';
  /** For an action: the rule sets that take it. */
  readonly ruleSets?: readonly string[];
}

export type Traits = Omit<Keyword, 'name' | 'syntax'>;

/** Rows that share their traits. A key may list several names, with commas, that share their syntax too. */
export function rows(traits: Traits, syntaxes: Record<string, string>): Keyword[] {
  return Object.entries(syntaxes).flatMap(([names, syntax]) =>
    names.split(/,\s+/).map((name) => ({ name, syntax, ...traits })),
  );
}

export function isAvailable({ since, removedIn }: Keyword, release: string): boolean {
  return !(since && compareVersions(release, since) < 0) && !(removedIn && compareVersions(release, removedIn) >= 0);
}

/** The keywords of one place. A name has several rows where releases differ on it. */
export class KeywordSet {
  readonly #byName = new Map<string, Keyword[]>();
  /** `stats` and `capture request`: the beginnings of names with more words. */
  readonly #stems = new Set<string>();

  constructor(readonly all: readonly Keyword[]) {
    for (const keyword of all) {
      this.#byName.set(keyword.name, [...(this.#byName.get(keyword.name) ?? []), keyword]);
      for (const { index } of keyword.name.matchAll(/ /g)) this.#stems.add(keyword.name.slice(0, index));
    }
  }

  get names(): Iterable<string> {
    return this.#byName.keys();
  }

  /** The row that holds in `release`; failing that, any row of that name. */
  get(name: string, release?: string): Keyword | undefined {
    const candidates = this.#byName.get(name);
    if (!candidates || candidates.length === 1 || !release) return candidates?.[0];
    return candidates.find((keyword) => isAvailable(keyword, release)) ?? candidates[0];
  }

  isStem(words: string): boolean {
    return this.#stems.has(words);
  }
}
