import type { Word } from '../config/model.ts';
import { quoted } from '../config/text.ts';
import { ConfigError, didYouMean } from '../load/arguments.ts';
import type { Site } from '../load/loader.ts';
import type { Runtime } from '../state/runtime.ts';
import { SharedText } from '../state/shared-text.ts';
import type { Call } from './call.ts';
import { castValue } from './casts.ts';
import type { Reader, SampleContext } from './context.ts';
import { type Guard, ProcessVariable } from './process-variable.ts';
import { Binary, type SampleType, typeOf, type Value, type Values } from './value.ts';
import { compileFits, type Held, type VariableLimits } from './variable-limits.ts';

export interface Variable {
  readonly get: Reader<Value>;
  /** Gives `false` if one of the variable's conditions fails, it has no room, or its scope does not exist at this point. */
  set(context: SampleContext, value: Value): boolean;
  unset(context: SampleContext): void;
}

/** Each name is given a position at load, so that a session or a stream only holds an array. */
type Holder = { variables: (Value | undefined)[] | undefined };

const HOLDERS: Record<string, (context: SampleContext) => Holder | undefined> = {
  sess: ({ session }) => session,
  txn: ({ stream }) => stream,
  check: ({ stream }) => stream,
  req: ({ stream }) => (stream?.responding ? undefined : stream),
  res: ({ stream }) => (stream?.responding ? stream : undefined),
};

const NAME = /^(proc|sess|txn|req|res|check)\.[\w.]+$/;

export class Variables {
  limits: VariableLimits = { sess: 0, txn: 0, reqres: 0, check: 0 };
  readonly #positions = { session: new Map<string, number>(), stream: new Map<string, number>() };
  readonly #process = new Map<string, ProcessVariable>();
  #running = false;

  constructor(private readonly runtime: Runtime) {
    runtime.onStart(() => {
      this.#running = true;
    });
  }

  position(name: string): number {
    const positions = this.#positions[name.startsWith('sess.') ? 'session' : 'stream'];
    if (!positions.has(name)) positions.set(name, positions.size);
    return positions.get(name) as number;
  }

  /** Those of the session and the stream that are set and in scope, other than `except`. */
  heldBy(context: SampleContext, except: string): Held[] {
    return [...this.#positions.session, ...this.#positions.stream].flatMap(([name, position]): Held[] => {
      const [scope] = name.split('.', 1);
      const value = name === except ? undefined : HOLDERS[scope](context)?.variables?.[position];
      return value === undefined ? [] : [[scope, value]];
    });
  }

  findProcessVariable(name: string): ProcessVariable | undefined {
    return this.#process.get(name);
  }

  /** One that is first named on the stats socket stays in that thread: no rule can refer to it. */
  processVariable(name: string): ProcessVariable {
    const { runtime } = this;
    let variable = this.#process.get(name);
    if (!variable) {
      const isShared = runtime.threads.count > 1 && !this.#running;
      variable = new ProcessVariable(isShared ? new SharedText(runtime, runtime.heads.bufferSize) : undefined);
      this.#process.set(name, variable);
    }
    return variable;
  }
}

const isEmpty = (value: Value): boolean => (value instanceof Binary ? value.bytes : value) === '';
const areIntegers = (current: Value | undefined, next: Value): current is Value =>
  current !== undefined && typeOf(current) === 'sint' && typeOf(next) === 'sint';

const CONDITIONS: Record<string, Guard> = {
  ifset: (current) => current !== undefined,
  ifnotset: (current) => current === undefined,
  ifexists: (current) => current !== undefined,
  ifnotexists: (current) => current === undefined,
  ifempty: (_, next) => isEmpty(next),
  ifnotempty: (_, next) => !isEmpty(next),
  ifgt: (current, next) => !areIntegers(current, next) || current > next,
  iflt: (current, next) => !areIntegers(current, next) || current < next,
};
/** A process's variables exist from the moment that the config names them. */
const PROCESS_CONDITIONS: Record<string, Guard> = { ...CONDITIONS, ifexists: () => true, ifnotexists: () => false };

function compileGuard(names: readonly string[], known: Record<string, Guard>, { place }: Word): Guard | undefined {
  const guards = names.map((name) => {
    if (Object.hasOwn(known, name)) return known[name];
    throw new ConfigError(`${quoted(name)} is not a condition`, place, didYouMean(name, Object.keys(known)));
  });
  return guards.length === 0 ? undefined : (current, next) => guards.every((guard) => guard(current, next));
}

/** `word` is a name with its scope, such as `txn.user`; `conditions` are those of `set-var`, such as `ifnotset`. */
export function parseVariable(word: Word, { runtime }: Site, conditions: readonly string[] = []): Variable {
  const scope = NAME.exec(word.text)?.[1];
  if (!scope) {
    const hint =
      "a name starts with 'proc.', 'sess.', 'txn.', 'req.' or 'res.', and holds letters, digits, '_' and '.'";
    throw new ConfigError(`${quoted(word.text)} is not a variable`, word.place, hint);
  }
  const guard = compileGuard(conditions, scope === 'proc' ? PROCESS_CONDITIONS : CONDITIONS, word);
  if (scope === 'proc') {
    const variable = runtime.unit(Variables).processVariable(word.text);
    return {
      get: () => variable.get(),
      set: (_, value) => variable.set(value, guard),
      unset: () => void variable.set(undefined),
    };
  }
  const all = runtime.unit(Variables);
  const position = all.position(word.text);
  const fits = compileFits(all.limits, scope);
  const holderOf = HOLDERS[scope];
  return {
    get: (context) => holderOf(context)?.variables?.[position],
    set(context, value) {
      const holder = holderOf(context);
      if (!holder || (guard && !guard(holder.variables?.[position], value))) return false;
      holder.variables ??= [];
      const hasRoom = !fits || fits(value, all.heldBy(context, word.text));
      holder.variables[position] = hasRoom ? value : undefined;
      return hasRoom;
    },
    unset(context) {
      const variables = holderOf(context)?.variables;
      if (variables) variables[position] = undefined;
    },
  };
}

/** An argument that names a variable, read as `type`. */
export function variableArgument<Type extends SampleType>(
  call: Call,
  position: number,
  type: Type,
): Reader<Values[Type]> {
  const { get } = parseVariable({ text: call.text(position), place: call.place }, call.site);
  return (context) => {
    const value = get(context);
    return value === undefined ? undefined : castValue(value, type);
  };
}

export function isVariableName(text: string): boolean {
  return NAME.test(text);
}
