// What `config explain --json` prints. All text is decoded.

/** A line of the config. */
export interface Line {
  readonly file: string;
  readonly line: number;
  readonly proxy: string;
  /** As it takes effect: without its comment, and with an old spelling replaced. */
  readonly rule: string;
}

export interface Seen {
  readonly expression: string;
  /** Null where the fetch had nothing to give. Binary is in hexadecimal. */
  readonly value: string | number | boolean | null;
}

export interface TestedAcl {
  readonly name: string;
  /** Before any `!` or `unless`. */
  readonly matched: boolean;
  readonly samples: readonly Seen[];
}

export interface Change {
  /** `method`, `uri`, `status`, `source`, `destination`, `backend`, `server`, or `header` with a `name`. */
  readonly what: string;
  readonly name?: string;
  readonly from: string | null;
  readonly to: string | null;
}

export interface Step extends Line {
  readonly side: 'request' | 'response';
  /** Its condition held, or it has none. */
  readonly matched: boolean;
  /** Those that were tested: a condition stops once it is decided. */
  readonly acls: readonly TestedAcl[];
  /** What its action has read. */
  readonly samples: readonly Seen[];
  readonly changes: readonly Change[];
  /** Why its action was not carried out although it matched. */
  readonly skipped?: string;
  /** How long it would have held the request, in milliseconds. */
  readonly waited?: number;
}

/** A reason why a real HAProxy might answer otherwise. */
export interface Caveat {
  readonly file: string;
  readonly line: number;
  readonly message: string;
}

/** By lower-case name, with one value for each line. */
export type Headers = Readonly<Record<string, readonly string[]>>;

export interface Explanation {
  readonly frontend: string;
  /** Null unless the request is passed on. */
  readonly backend: string | null;
  readonly server: string | null;
  /** Of the proxy's own reply. Null if the request is passed on, or the connection is closed without one. */
  readonly status: number | null;
  readonly location: string | null;
  readonly outcome: 'forwarded' | 'answered' | 'closed';
  /** The proxy, a backend perhaps, in which a request that is not passed on has ended. */
  readonly endedIn: string | null;
  /** Where it is passed on to. */
  readonly address: string | null;
  /** The servers that it could go to. Where there are several, load, turn or chance decides. */
  readonly candidates: readonly string[];
  /** The line that takes the connection. */
  readonly bind: Line;
  readonly steps: readonly Step[];
  /** As the server gets it. Null for TCP. */
  readonly request: { readonly method: string; readonly uri: string; readonly headers: Headers } | null;
  /** As the client gets it: the proxy's own reply, or what the rules have made of the server's assumed one. */
  readonly response: { readonly status: number; readonly headers: Headers; readonly body: string } | null;
  readonly caveats: readonly Caveat[];
  /** What was assumed, and other remarks that cast no doubt on the answer. */
  readonly notes: readonly string[];
}
