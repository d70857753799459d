import type { Term } from '../config/acl.ts';
import type { Setting } from '../config/model.ts';
import { ConfigError } from '../load/arguments.ts';
import type { Site } from '../load/loader.ts';
import type { Proxy } from '../state/proxy.ts';
import type { Step } from '../state/stages.ts';
import type { SampleContext } from './context.ts';
import type { Value } from './value.ts';

/** Hears of each line as it runs. All that happens between one `onLine` and the next is that line's doing. */
export interface Observer {
  onLine(setting: Setting, proxy: Proxy, context: SampleContext): void;
  /** An expression has given a value, after its converters, or none. An ACL may try several occurrences. */
  onSample(expression: string, value: Value | undefined): void;
  /** One ACL of the condition has been tested, on the samples since the last one. */
  onAcl(acl: Term['acl'], matched: boolean): void;
  /** Any further samples are the action's. A line that is no rule, such as an option, has no verdict. */
  onVerdict(matched: boolean): void;
  /** A part of the line that could not be compiled would have run now. */
  onGap(error: ConfigError): void;
}

/** Attach one to the runtime from a feature that loads first. Without one, no closure has any tracing in it. */
export class Tracer {
  constructor(readonly observer: Observer) {}
}

export function observerOf({ runtime }: Site): Observer | undefined {
  return runtime.findUnit(Tracer)?.observer;
}

/** The line of the proxy that counts for the first of these keywords that it has. */
export function lineFor({ section }: Proxy, keywords: readonly string[]): Setting | undefined {
  return keywords.flatMap((wanted) => section.settings.findLast(({ keyword }) => keyword === wanted) ?? [])[0];
}

/** Makes `test` known as the condition of `setting`. */
export function tracedTest<Context extends SampleContext>(
  test: (context: Context) => boolean,
  setting: Setting | undefined,
  site: Site,
): (context: Context) => boolean {
  const observer = observerOf(site);
  if (!observer || !setting) return test;
  return (context) => {
    observer.onLine(setting, site.proxy, context);
    const matched = test(context);
    observer.onVerdict(matched);
    return matched;
  };
}

/** Makes `step` known as the work of the proxy's line with this keyword. */
export function tracedStep(step: Step, keyword: string, site: Site): Step {
  const observer = observerOf(site);
  const setting = observer && lineFor(site.proxy, [keyword]);
  if (!setting) return step;
  return (stream) => {
    observer.onLine(setting, site.proxy, stream);
    return step(stream);
  };
}

/**
 * A trace goes on where a start would fail: what cannot be compiled becomes a stand-in. That is given a function to
 * call when its turn comes, so that the gap is reported only to the requests which it concerns.
 */
export function orStandIn<T>(site: Site, compile: () => T, standIn: (reportGap: () => undefined) => NoInfer<T>): T {
  const observer = observerOf(site);
  try {
    return compile();
  } catch (error) {
    if (!observer || !(error instanceof ConfigError)) throw error;
    return standIn(() => void observer.onGap(error));
  }
}
