import type { Term } from '../config/acl.ts';
import type { Setting } from '../config/model.ts';
import { toText } from '../config/text.ts';
import type { ConfigError } from '../load/arguments.ts';
import { toHex } from '../sample/bytes.ts';
import type { SampleContext } from '../sample/context.ts';
import type { Observer } from '../sample/tracer.ts';
import { Binary, type Value } from '../sample/value.ts';
import type { Proxy } from '../state/proxy.ts';
import type { Stream } from '../stream/stream.ts';
import { caveatAt } from './doubts.ts';
import type { Caveat, Seen, Step, TestedAcl } from './explanation.ts';
import { describeAcl, describeLine } from './lines.ts';
import { changesBetween, type Snapshot, takeSnapshot } from './snapshot.ts';

/** The line that is running. */
interface Draft {
  readonly setting: Setting;
  readonly proxy: Proxy;
  readonly context: SampleContext;
  readonly side: Step['side'];
  readonly before: Snapshot;
  readonly acls: TestedAcl[];
  readonly samples: Seen[];
  matched?: boolean;
  skipped?: string;
  waited?: number;
}

function shown(value: Value | undefined): Seen['value'] {
  if (value === undefined) return null;
  if (typeof value === 'boolean' || typeof value === 'number') return value;
  return value instanceof Binary ? toHex(value.bytes) : toText(value.toString());
}

/** Turns what the rules report into steps. */
export class Recorder implements Observer {
  readonly steps: Step[] = [];
  readonly gaps: Caveat[] = [];
  stream: Stream | undefined;
  #draft: Draft | undefined;
  /** How many steps ran before there was a stream. */
  #sessionSteps = 0;

  /** A TCP stream that turns out to be HTTP starts over as a new one, and so does the record. */
  onStream(stream: Stream): void {
    if (stream === this.stream) return;
    this.endLine();
    if (this.stream) this.steps.length = this.#sessionSteps;
    this.#sessionSteps = this.steps.length;
    this.stream = stream;
  }

  onLine(setting: Setting, proxy: Proxy, context: SampleContext): void {
    const { stream } = context;
    // A content rule that has waited for data is tried again, and only its last try counts.
    const waited = this.#draft?.setting === setting ? this.#draft.waited : undefined;
    if (waited === undefined) this.endLine();
    const side = stream?.responding ? 'response' : 'request';
    this.#draft = { setting, proxy, context, side, before: takeSnapshot(context), acls: [], samples: [], waited };
  }

  onSample(expression: string, value: Value | undefined): void {
    const seen = { expression: toText(expression), value: shown(value) };
    const samples = this.#draft?.samples ?? [];
    if (!samples.some((other) => other.expression === seen.expression && other.value === seen.value))
      samples.push(seen);
  }

  onAcl(acl: Term['acl'], matched: boolean): void {
    this.#draft?.acls.push({ name: describeAcl(acl), matched, samples: this.#draft.samples.splice(0) });
  }

  onVerdict(matched: boolean): void {
    if (this.#draft) this.#draft.matched = matched;
  }

  onGap({ place, message }: ConfigError): void {
    const draft = this.#draft;
    const reason = toText(message);
    if (draft?.matched) draft.skipped = reason;
    this.gaps.push(caveatAt(place, `${draft?.matched ? 'skipped' : 'taken not to match'}: ${reason}`));
  }

  onWait(milliseconds: number): void {
    if (this.#draft) this.#draft.waited = milliseconds;
  }

  /** Nothing that happens from now on is the last line's doing. */
  endLine(): void {
    if (!this.#draft) return;
    const { setting, proxy, context, before, matched, ...seen } = this.#draft;
    this.#draft = undefined;
    const changes = changesBetween(before, takeSnapshot(context));
    const answered = seen.side === 'request' && context.stream?.responding;
    // An option is worth a step only if it has done something.
    if (matched === undefined && changes.length === 0 && !answered) return;
    this.steps.push({ ...describeLine(setting, proxy), matched: matched ?? true, ...seen, changes });
  }
}
