import type { Release } from '../syntax/releases.ts';
import { suggest } from '../syntax/suggest.ts';
import type { Call, Expression, SyntaxFault } from '../syntax/tree.ts';
import { CONVERTER_CHECKS, FETCH_CHECKS, TYPE_CHECKS, type ValueCheck } from './argument-values.ts';
import { type Place, SCOPES } from './places.ts';
import { CONVERTERS, FETCHES, type Fetch, isExtension } from './samples.ts';
import { canCast, type SampleType, type Signature, usageOf } from './signature.ts';

export interface ExpressionFault extends SyntaxFault {
  /** `place` is fatal in formats and in most rules. In an ACL, HAProxy only warns that it never matches. */
  readonly kind: 'unknown' | 'arguments' | 'type' | 'place';
}

export interface ExpressionContext {
  readonly release: Release;
  /** The fetch must work in at least one of these. A `listen` section has a frontend's place and a backend's. */
  readonly places?: readonly Place[];
}

/** Why a release would refuse an expression. Whether a table, a backend or a map file exists is left to the caller. */
export function checkExpression(expression: Expression, { release, places }: ExpressionContext): ExpressionFault[] {
  const faults: ExpressionFault[] = [];
  const fetch = FETCHES.find(expression.fetch.name, release);
  if (fetch) {
    faults.push(...checkArguments(expression.fetch, fetch, FETCH_CHECKS.get(fetch.name), release));
    if (places) faults.push(...checkPlace(expression.fetch, fetch, places));
  } else faults.push(...checkUnknown(expression.fetch, 'fetch', release));

  let type: SampleType = fetch?.output ?? 'any';
  for (const call of expression.converters) {
    const converter = CONVERTERS.find(call.name, release);
    if (!converter) {
      faults.push(...checkUnknown(call, 'converter', release));
      type = 'any';
      continue;
    }
    if (!canCast(type, converter.input)) {
      const message = `'${call.name}' takes a sample of type ${converter.input}, and cannot be applied to ${type}`;
      faults.push({ kind: 'type', message, span: call.nameSpan });
    }
    faults.push(...checkArguments(call, converter, CONVERTER_CHECKS.get(call.name), release));
    if (converter.output !== 'same') type = converter.output;
  }
  return faults;
}

function checkUnknown(
  { name, nameSpan: span }: Call,
  role: 'fetch' | 'converter',
  release: Release,
): ExpressionFault[] {
  if (isExtension(name)) return [];
  const [own, other] = role === 'fetch' ? [FETCHES, CONVERTERS] : [CONVERTERS, FETCHES];
  const versions = own.versions(name);
  if (versions.length > 0) {
    const { since = '2.4' } = versions[0];
    const help =
      since > release ? `It came with ${since}.` : `The last release to have it is ${versions.at(-1)?.until}.`;
    return [{ kind: 'unknown', message: `HAProxy ${release} has no ${role} '${name}'`, span, help }];
  }
  const guess = suggest(name, own.names(release));
  const misplaced =
    role === 'fetch' ? 'a converter: it must follow a fetch and a comma' : 'a fetch: it must come first';
  const help = other.find(name, release) ? `'${name}' is ${misplaced}.` : guess && `Did you mean '${guess}'?`;
  return [{ kind: 'unknown', message: `unknown ${role} '${name}'`, span, help }];
}

function checkPlace(call: Call, fetch: Fetch, places: readonly Place[]): ExpressionFault[] {
  const scope: { needs: string; places: Place[] } = SCOPES[fetch.scope];
  if (places.some((place) => scope.places.includes(place))) return [];
  const when = places.includes('log') ? 'is gone when the log line is written' : 'is not available here';
  return [{ kind: 'place', message: `'${call.name}' needs ${scope.needs}, which ${when}`, span: call.span }];
}

function checkArguments(
  call: Call,
  signature: Signature,
  checks: readonly ValueCheck[] | undefined,
  release: Release,
): ExpressionFault[] {
  const { parameters, required } = signature;
  const fault = (message: string, span = call.span): ExpressionFault[] => [
    { kind: 'arguments', message, span, help: `Usage: ${usageOf(signature)}` },
  ];
  const args = givenArguments(call, signature);
  if (args.length > parameters.length) {
    const most = parameters.length === 0 ? 'no arguments' : `at most ${counted(parameters.length)}`;
    return fault(`'${call.name}' takes ${most}`, { start: args[parameters.length].span.start, end: call.span.end - 1 });
  }
  if (args.length < required) return fault(`'${call.name}' needs ${counted(required)}`);

  return args.flatMap(({ value, span }, index) => {
    const wanted = TYPE_CHECKS[parameters[index]]?.(value, release) ?? checks?.[index]?.(value, release);
    if (!wanted) return [];
    const found = value === '' ? 'empty' : `'${value}'`;
    return fault(
      `argument ${index + 1} of '${call.name}' is ${found}, and must be ${wanted}`,
      value ? span : call.span,
    );
  });
}

const counted = (count: number): string => (count === 1 ? '1 argument' : `${count} arguments`);

/** HAProxy reads a missing first argument as an empty one, and an empty last one that is optional and no text as missing. */
function givenArguments({ args, span }: Call, { parameters, required }: Signature): Call['args'] {
  if (args.length === 0) return required === 1 ? [{ value: '', span }] : [];
  const last = args.length - 1;
  const isLeftOut = args[last].value === '' && last >= required && TYPE_CHECKS[parameters[last]] !== undefined;
  return isLeftOut ? args.slice(0, last) : args;
}
