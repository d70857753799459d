import type { Place } from '../catalog/places.ts';
import type { Release } from '../syntax/releases.ts';
import type { Format, Span, SyntaxFault, ValueItem } from '../syntax/tree.ts';

/** The directive that holds the format. `value` is any other: a header, a redirect, `use_backend`. */
export type FormatUse = 'log-format' | 'log-format-sd' | 'error-log-format' | 'unique-id-format' | 'value';

/** Where a format stands. A fact that is left out is unknown, and the rules that need it say nothing. */
export interface FormatContext {
  /** By default the newest. */
  readonly release?: Release;
  /** By default `http`. */
  readonly mode?: 'http' | 'tcp';
  /** By default `log-format`. */
  readonly use?: FormatUse;
  /** The phases in which the format is computed. Each use but `value` has a default: that of a `listen` section. */
  readonly places?: readonly Place[];
  /** The header name or the expression that fills each capture slot, and whether there is a `capture cookie`. */
  readonly captures?: {
    readonly request: readonly string[];
    readonly response: readonly string[];
    readonly cookie: boolean;
  };
  /** The `len` of each capture slot. */
  readonly captureLengths?: { readonly request: readonly number[]; readonly response: readonly number[] };
  /** Every variable that something sets, with its scope: `txn.user`. */
  readonly variables?: ReadonlySet<string>;
  readonly hasTlsListener?: boolean;
  readonly hasUniqueId?: boolean;
  /** `option logasap` */
  readonly logsEarly?: boolean;
  /** The smallest `len` among the proxy's log targets. */
  readonly logLength?: number;
  /** `tune.http.logurilen` */
  readonly uriLength?: number;
}

/** What a rule looks at: the parsed format, and its context with the defaults filled in. */
export interface Subject extends FormatContext {
  readonly format: Format;
  readonly values: readonly ValueItem[];
  readonly release: Release;
  readonly use: FormatUse;
  /** The result is a log line, or a part of one. */
  readonly isLog: boolean;
}

/** `error`: the release refuses to start. `warning`: it starts, but probably does not do what was meant. */
export type Severity = 'error' | 'warning';

export interface FormatFix {
  /** A safe fix keeps what the format was meant to write. */
  readonly safe: boolean;
  readonly edits: readonly { readonly span: Span; readonly text: string }[];
}

export interface Report extends SyntaxFault {
  /** Where it differs from the rule's own. */
  readonly severity?: Severity;
  readonly fix?: FormatFix;
}

export interface FormatFinding extends Report {
  readonly rule: string;
  readonly severity: Severity;
}

export interface FormatRule {
  readonly name: string;
  /** The worst that it reports. */
  readonly severity: Severity;
  readonly summary: string;
  readonly explanation: string;
  /** The rule reports `bad`, and no rule reports `good`. */
  readonly example: { readonly bad: string; readonly good: string; readonly context?: FormatContext };
  check(subject: Subject): Iterable<Report>;
}
