import { NEVER } from '../io/clock.ts';
import type { Arguments } from '../load/arguments.ts';
import type { Site } from '../load/loader.ts';
import { type Condition, compileCondition } from '../sample/condition.ts';
import type { Phase, SampleContext } from '../sample/context.ts';
import { inspection } from '../sample/inspection.ts';
import { Outcome, type SessionStep, type Step } from '../state/stages.ts';
import type { Channel } from '../stream/channel.ts';
import type { Stream } from '../stream/stream.ts';
import { type Perform, Verdict } from './action.ts';

export interface Rule<Context = SampleContext> {
  readonly condition: Condition | undefined;
  readonly perform: Perform<Context>;
}

/** Completes a rule with the `if` or `unless` that ends its line. `guard` is a further test, which comes first. */
export function withCondition<Context extends SampleContext>(
  perform: Perform<Context>,
  args: Arguments,
  site: Site,
  phase: Phase,
  guard?: Condition,
): Rule<Context> {
  const stated = compileCondition(args, site, phase);
  const condition: Condition | undefined =
    guard && stated ? (context) => guard(context) && stated(context) : (guard ?? stated);
  return { condition, perform };
}

export function sessionStep(rules: readonly Rule[]): SessionStep {
  return (session) => {
    for (const { condition, perform } of rules) {
      if (condition && !condition(session)) continue;
      const verdict = perform(session);
      if (verdict === Verdict.Accept) break;
      if (verdict === Verdict.Stop) return Outcome.Stop;
    }
    return Outcome.Next;
  };
}

// A stream's cursor is twice the position of the rule that waits, plus one if its condition has already held.
const positionOf = (cursor: number): number => cursor >> 1;
const cursorAt = (position: number, matched: boolean): number => 2 * position + Number(matched);

export function streamStep(rules: readonly Rule<Stream>[]): Step {
  return (stream) => {
    let resuming = stream.cursor !== 0;
    for (let position = positionOf(stream.cursor); position < rules.length; position++) {
      const { condition, perform } = rules[position];
      if (condition && !resuming && !condition(stream)) continue;
      const verdict = perform(stream);
      if (verdict === Verdict.Stop) return Outcome.Stop;
      if (verdict === Verdict.Accept) break;
      if (verdict === Verdict.Wait) {
        stream.cursor = cursorAt(position, true);
        return Outcome.Wait;
      }
      // The next rule that waits has a time of its own.
      stream.wakeAt = NEVER;
      resuming = false;
    }
    return Outcome.Next;
  };
}

function inspect(rules: readonly Rule<Stream>[], stream: Stream, moreMayCome: boolean): Outcome {
  for (let position = positionOf(stream.cursor); position < rules.length; position++) {
    const { condition, perform } = rules[position];
    inspection.begin(moreMayCome);
    const matched = stream.cursor === cursorAt(position, true) || !condition || condition(stream);
    const verdict = matched ? perform(stream) : undefined;
    if (verdict === Verdict.Stop) return Outcome.Stop;
    if (verdict === Verdict.Accept) break;
    if (verdict === Verdict.Wait || (!matched && inspection.starved)) {
      stream.cursor = cursorAt(position, matched);
      if (!moreMayCome) stream.wakeAt = NEVER;
      return Outcome.Wait;
    }
  }
  return Outcome.Next;
}

/** Content rules: one that lacks data holds up those after it, for at most `delay` in all. */
export function inspectingStep(
  rules: readonly Rule<Stream>[],
  channelOf: (stream: Stream) => Channel,
  delay: number,
): Step {
  return (stream) => {
    try {
      return inspect(rules, stream, delay > 0 && channelOf(stream).mayGrow && stream.hasTimeLeft(delay));
    } finally {
      inspection.end();
    }
  };
}

/** For an action whose sample is missing: wait for it if it may still come. */
export function waitIfStarved(): Verdict | undefined {
  return inspection.starved ? Verdict.Wait : undefined;
}
