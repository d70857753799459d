import type { Setting } from '../config/model.ts';
import type { Proxy } from '../state/proxy.ts';
import type { SampleContext } from './context.ts';
import type { Value } from './value.ts';

export interface TracedRule {
  readonly setting: Setting;
  readonly proxy: Proxy;
}

/** For each rule, in the order in which they run: its condition's samples, `onRule`, its action's, `onPerformed`. */
export interface Observer {
  /** An expression has given a value, after its converters, or none. An ACL may try several occurrences. */
  onSample(expression: string, value: Value | undefined): void;
  onRule(rule: TracedRule, matched: boolean, context: SampleContext): void;
  /** The stream shows what the action has rewritten, unless the action has ended it. */
  onPerformed(rule: TracedRule, context: SampleContext): void;
}

/** Attach one to the runtime from a feature that loads first. Without one, no closure has any tracing in it. */
export class Tracer {
  constructor(readonly observer: Observer) {}
}
