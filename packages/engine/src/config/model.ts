/**
 * A configuration after `.if` blocks, variables, defaults and old spellings have been resolved.
 *
 * Text is held as Latin-1, one character for each byte of the file: that is what HAProxy compares and sends, and it
 * survives a rewrite whatever the file's encoding. `toText` decodes it for display and for file names.
 */

import type { Upgrade } from './old-spellings/index.ts';

/** Lines and columns count from 1. Columns count bytes. */
export interface Place {
  readonly file: string;
  readonly line: number;
  readonly column: number;
}

/** One argument, with its quotes, escapes and variables resolved. */
export interface Word {
  readonly text: string;
  readonly place: Place;
  /** As written. Absent from words that stand in no file, such as those of an old spelling's successor. */
  readonly raw?: string;
  /** The column behind each character of `text`, and that of its end, where `raw` differs. Use `placeIn`. */
  readonly columns?: readonly number[];
  /** It holds a variable that is not set and has no default. */
  readonly unset?: true;
}

/** One line of a section, or one option of a `bind` or `server` line. */
export interface Setting {
  /** As the catalog spells it, with all its words: `timeout connect`, `option httplog`, `http-request`, `inter`. */
  readonly keyword: string;
  /** Written with `no` in front. */
  readonly negated: boolean;
  readonly args: readonly Word[];
  readonly place: Place;
  /**
   * The `defaults` section that it comes from, if the proxy did not state it itself. A rule sees only the ACLs of the
   * section in which it is written.
   */
  readonly inheritedFrom?: Section;
}

/** Settings in the order in which they take effect: inherited ones first, so that the last of a keyword wins. */
export interface Scope {
  readonly place: Place;
  readonly settings: readonly Setting[];
}

/** A line whose settings are its options. */
export interface OptionList extends Scope {
  /** An option could not be read, or is a variable that is not set: one that seems to be missing may not be. */
  readonly incomplete?: true;
}

/** A `bind` line or a `stats socket`. */
export interface BindLine extends OptionList {
  /** As written: it may hold a list, and port ranges. */
  readonly address: Word;
}

/** A `server` line, or one slot of a `server-template`. Its settings are those of `default-server`, then its own. */
export interface ServerLine extends OptionList {
  readonly name: string;
  readonly address: Word;
  readonly fromTemplate: boolean;
}

export interface Section extends Scope {
  /** The word that opens it: `global`, `defaults`, `frontend`, `backend`, `listen`, `peers`, `userlist`… */
  readonly kind: string;
  /** Empty for `global` and for an anonymous `defaults`. */
  readonly name: string;
  /** These three are not repeated among the settings. */
  readonly binds: readonly BindLine[];
  readonly servers: readonly ServerLine[];
  readonly defaultServer: Scope;
  /** Lines that do not belong in this kind of proxy. They are not among the settings. */
  readonly ignored: readonly Setting[];
  /** The `defaults` section that it starts from. */
  readonly defaults?: Section;
}

export interface Diagnostic {
  readonly severity: 'error' | 'warning' | 'notice';
  readonly place: Place;
  readonly message: string;
  /** A way out. */
  readonly hint?: string;
  /** A stable name for this kind of fault, such as `unknown-keyword`. */
  readonly rule?: string;
  /** How many bytes of the line it is about. */
  readonly length?: number;
}

export interface Source {
  readonly file: string;
  /** Latin-1, one character for each byte. A UTF-16 file has been turned into UTF-8 first. */
  readonly text: string;
  readonly encoding?: 'utf-16le' | 'utf-16be';
}

/** A line in a spelling that HAProxy has dropped. */
export interface OldLine {
  readonly words: readonly Word[];
  readonly upgrade: Upgrade;
  readonly section: Section;
}

/** From this line of a file on, relative paths start from `directory`. */
export interface BaseDirectory {
  readonly file: string;
  readonly line: number;
  readonly directory: string;
}

export interface Config {
  /** All `global` sections as one. */
  readonly global: Section;
  /** Every other section, in the order of the files. */
  readonly sections: readonly Section[];
  readonly diagnostics: readonly Diagnostic[];
  readonly sources: readonly Source[];
  /** The environment after `setenv` and its kin, as Latin-1. */
  readonly env: ReadonlyMap<string, string>;
  readonly oldLines: readonly OldLine[];
  /** What `default-path` has said. Use `filePath`. */
  readonly baseDirectories: readonly BaseDirectory[];
}
