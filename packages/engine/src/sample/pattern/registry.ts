import type { Place, Word } from '../../config/model.ts';
import { quoted, toText } from '../../config/text.ts';
import { ConfigError } from '../../load/arguments.ts';
import { readNamedFile } from '../../load/files.ts';
import type { Runtime } from '../../state/runtime.ts';
import type { Procedure } from '../../state/threads.ts';
import { applyChange, type Change } from './changes.ts';
import { PatternError } from './error.ts';
import { patternLines } from './file.ts';
import { type Matcher, type MatcherSpec, PatternList } from './list.ts';

/** `acl and map` is an ACL that reads a map's file with `-M`. */
type Role = 'acl' | 'map' | 'acl and map';

/** A list as the stats socket knows it. */
export class Registered {
  readonly list = new PatternList();
  /** Each line of the config that uses it. */
  readonly uses: { readonly role: Role; readonly place: Place }[] = [];
  id = -1;

  constructor(
    /** As the config spells it; empty for the patterns on an ACL's own line. */
    readonly file: string,
    readonly keyword = '',
  ) {}

  get isMap(): boolean {
    return this.uses.some(({ role }) => role !== 'acl');
  }

  get isAcl(): boolean {
    return this.uses.some(({ role }) => role !== 'map');
  }
}

type Update = { readonly position: number; readonly change: Change };

/** All maps and pattern lists. Each thread has its own copy, and changes pass through the main one to keep one order. */
export class PatternRegistry {
  readonly #all: Registered[] = [];
  readonly #byFile = new Map<string, Registered>();
  #running = false;
  #numbered: Registered[] | undefined;
  readonly #apply: Procedure<Update, string | undefined>;
  readonly #relay: Procedure<Update, void>;

  constructor(private readonly runtime: Runtime) {
    runtime.onStart(() => {
      this.#running = true;
    });
    const apply = ({ position, change }: Update): string | undefined => applyChange(this.#all[position].list, change);
    this.#apply = runtime.threads.define('change patterns', apply);
    this.#relay = runtime.threads.define('relay a change of patterns', (update: Update) => {
      apply(update);
      this.#apply.elsewhere(update);
    });
  }

  /** By id. The ids follow the order of the config, whatever the order in which features were loaded. */
  get lists(): readonly Registered[] {
    this.#numbered ??= this.#number();
    return this.#numbered;
  }

  /** By file name or by `#id`. */
  find(name: string): Registered | undefined {
    return /^#\d+$/.test(name) ? this.lists.find(({ id }) => id === Number(name.slice(1))) : this.#byFile.get(name);
  }

  /** Reads the file, unless another line already has. */
  loadFile(path: Word, spec: MatcherSpec, role: Role): Matcher {
    if (this.#running) throw new ConfigError('a map cannot be loaded at run time', path.place);
    const registered = this.#byFile.get(path.text) ?? this.#read(path, role !== 'acl');
    if (registered.uses.length > 0 && registered.isMap === (role === 'acl')) {
      const message = `${quoted(path.text)} is used both as a map and as a list of patterns`;
      throw new ConfigError(message, path.place, "put '-M' before the ACL's '-f'");
    }
    registered.uses.push({ role, place: path.place });
    let suspect = 0;
    try {
      return registered.list.matcher(spec, ({ id }) => {
        suspect = id;
      });
    } catch (error) {
      if (!(error instanceof PatternError)) throw error;
      const { line } = [...patternLines(readNamedFile(this.runtime, path).toString('latin1'), role !== 'acl')][
        suspect - 1
      ];
      throw new ConfigError(`line ${line} of ${quoted(path.text)}: ${toText(error.message)}`, path.place);
    }
  }

  /** For the patterns on an ACL's own line. `id` is the word after `-u`. */
  createInline(keyword: string, place: Place, id?: Word): PatternList {
    const registered = new Registered('', keyword);
    if (id) {
      if (!/^\d{1,9}$/.test(id.text)) throw new ConfigError("'-u' expects a number", id.place);
      registered.id = Number(id.text);
      if (this.#all.some((other) => other.id === registered.id)) throw new ConfigError('this id is taken', id.place);
    }
    registered.uses.push({ role: 'acl', place });
    this.#all.push(registered);
    return registered.list;
  }

  /** For the stats socket. It settles once every thread has the change, with the reason if it was refused. */
  async change(registered: Registered, change: Change): Promise<string | undefined> {
    const [refusal] = await this.#apply.everywhere({ position: this.#all.indexOf(registered), change });
    return refusal;
  }

  /** For rules, which cannot wait: this thread sees the change at once, and the others soon. */
  changeSoon(registered: Registered, change: Extract<Change, { action: 'put' | 'delete' }>): void {
    if (!this.runtime.isMainThread) applyChange(registered.list, change);
    this.#relay.tell(0, { position: this.#all.indexOf(registered), change });
  }

  #read(path: Word, withValues: boolean): Registered {
    const registered = new Registered(path.text);
    const text = readNamedFile(this.runtime, path).toString('latin1');
    for (const { key, value } of patternLines(text, withValues)) registered.list.add(key, value);
    this.#all.push(registered);
    this.#byFile.set(path.text, registered);
    return registered;
  }

  #number(): Registered[] {
    const files = this.runtime.config.sources.map(({ file }) => file);
    const byPlace = (left: { place: Place }, right: { place: Place }): number =>
      files.indexOf(left.place.file) - files.indexOf(right.place.file) || left.place.line - right.place.line;
    for (const { uses } of this.#all) uses.sort(byPlace);
    const taken = new Set(this.#all.map(({ id }) => id));
    let next = 0;
    for (const registered of this.#all.toSorted((left, right) => byPlace(left.uses[0], right.uses[0]))) {
      while (taken.has(next)) next++;
      if (registered.id < 0) registered.id = next++;
    }
    return this.#all.toSorted((left, right) => left.id - right.id);
  }
}
