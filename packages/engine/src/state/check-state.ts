import type { Sharing } from './gauge.ts';
import { SharedText } from './shared-text.ts';

/** How a check ended. The names are those of `show stat`, and the numbers those of `show servers state`. */
export enum CheckStatus {
  UNK = 0,
  INI = 1,
  CHECKED = 3,
  HANA,
  SOCKERR,
  L4OK,
  L4TOUT,
  L4CON,
  L6OK,
  L6TOUT,
  L6RSP,
  L7TOUT,
  L7RSP,
  L7OK = 15,
  L7OKC,
  L7STS,
  PROCERR,
  PROCTOUT,
  PROCOK,
}

/** What a status means for the server, with the numbers of `show servers state`. */
export enum Verdict {
  Unknown,
  Neutral,
  Failed,
  Passed,
  /** Alive, but wants no new clients. */
  Conditional,
}

export const CHECK_STATUSES: Readonly<Record<CheckStatus, readonly [description: string, verdict: Verdict]>> = {
  [CheckStatus.UNK]: ['Unknown', Verdict.Unknown],
  [CheckStatus.INI]: ['Initializing', Verdict.Unknown],
  [CheckStatus.CHECKED]: ['No status change', Verdict.Neutral],
  [CheckStatus.HANA]: ['Health analyze', Verdict.Failed],
  [CheckStatus.SOCKERR]: ['Socket error', Verdict.Failed],
  [CheckStatus.L4OK]: ['Layer4 check passed', Verdict.Passed],
  [CheckStatus.L4TOUT]: ['Layer4 timeout', Verdict.Failed],
  [CheckStatus.L4CON]: ['Layer4 connection problem', Verdict.Failed],
  [CheckStatus.L6OK]: ['Layer6 check passed', Verdict.Passed],
  [CheckStatus.L6TOUT]: ['Layer6 timeout', Verdict.Failed],
  [CheckStatus.L6RSP]: ['Layer6 invalid response', Verdict.Failed],
  [CheckStatus.L7TOUT]: ['Layer7 timeout', Verdict.Failed],
  [CheckStatus.L7RSP]: ['Layer7 invalid response', Verdict.Failed],
  [CheckStatus.L7OK]: ['Layer7 check passed', Verdict.Passed],
  [CheckStatus.L7OKC]: ['Layer7 check conditionally passed', Verdict.Conditional],
  [CheckStatus.L7STS]: ['Layer7 wrong status', Verdict.Failed],
  [CheckStatus.PROCERR]: ['External check error', Verdict.Failed],
  [CheckStatus.PROCTOUT]: ['External check timeout', Verdict.Failed],
  [CheckStatus.PROCOK]: ['External check passed', Verdict.Passed],
};

/** What one run of a check has found. */
export interface CheckResult {
  readonly status: CheckStatus;
  /** The protocol's own status, such as HTTP's. */
  readonly code?: number;
  readonly info?: string;
}

const CELLS = ['status', 'verdict', 'code', 'duration', 'health', 'enabled', 'running'] as const;
const [STATUS, VERDICT, CODE, DURATION, HEALTH, ENABLED, RUNNING] = CELLS.keys();
const LONGEST_INFO = 127;

/** Where a server's health check or agent check stands. Any thread may read it; only the main one writes. */
export class CheckState {
  readonly #cells: Int32Array;
  readonly #info: SharedText;

  constructor(
    sharing: Sharing,
    readonly rise: number,
    readonly fall: number,
  ) {
    this.#cells = sharing.memory.int32(CELLS.length);
    this.#info = new SharedText(sharing, LONGEST_INFO);
    if (sharing.threads.id === 0) this.update({ status: CheckStatus.INI, health: rise, enabled: true });
  }

  get status(): CheckStatus {
    return this.#cells[STATUS];
  }

  get verdict(): Verdict {
    return this.#cells[VERDICT];
  }

  /** The status in words, such as `Layer4 check passed`. */
  get description(): string {
    return CHECK_STATUSES[this.status][0];
  }

  /** Undefined with a status that carries none. */
  get code(): number | undefined {
    return this.status >= CheckStatus.L7OK ? this.#cells[CODE] : undefined;
  }

  /** In milliseconds, or -1 if traffic gave the status. Undefined before the first result. */
  get duration(): number | undefined {
    return this.status >= CheckStatus.CHECKED ? this.#cells[DURATION] : undefined;
  }

  /** What the last run had to add, such as `Connection refused`. It may come from the server: escape it. */
  get info(): string {
    return this.#info.read();
  }

  /** From 0 to `fullHealth`. The check holds the server up from `rise` on. */
  get health(): number {
    return this.#cells[HEALTH];
  }

  get fullHealth(): number {
    return this.rise + this.fall - 1;
  }

  /** Off after `disable health` or `disable agent`. Maintenance pauses a check, and leaves this on. */
  get enabled(): boolean {
    return this.#cells[ENABLED] !== 0;
  }

  get running(): boolean {
    return this.#cells[RUNNING] !== 0;
  }

  /** Whether it keeps the server from being up. */
  get objects(): boolean {
    return this.enabled && this.health < this.rise;
  }

  update(change: Partial<Pick<CheckState, (typeof CELLS)[number] | 'info'>>): void {
    for (const [index, name] of CELLS.entries()) this.#cells[index] = Number(change[name] ?? this.#cells[index]);
    if (change.info !== undefined) this.#info.write(change.info.slice(0, LONGEST_INFO));
  }
}
