/** What a config puts where rules and formats can read it later. */
import type { Outline, Proxy } from './outline.ts';

const SETS_VARIABLE = /(^| )(set-var(-fmt)?|do-resolve)$/;

/** The names of all variables that the config sets, with their scopes; nothing if a script may set more. */
export function variablesSet({ statements, samples, isScripted }: Outline): Set<string> | undefined {
  if (isScripted) return undefined;
  const names = new Set<string>();
  for (const { setting, verb = setting.keyword, args } of statements) {
    if (SETS_VARIABLE.test(verb) && args.length > 0) names.add(args[0].text.split(',')[0]);
  }
  for (const { converters } of samples) {
    for (const { name, args } of converters) if (name === 'set-var') names.add(args[0]?.value);
  }
  return names;
}

export interface Slot {
  /** The header or the expression that it was declared with, if any. */
  readonly source: string;
  readonly length: number;
}

/** A frontend's capture slots, which are numbered in the order of their lines. */
export function slotsOf({ statements }: Proxy): Record<'request' | 'response', Slot[]> {
  const slots = { request: [] as Slot[], response: [] as Slot[] };
  for (const { setting, verb, args } of statements) {
    const isDeclaration = setting.keyword === 'declare capture';
    if (!isDeclaration && verb !== 'capture' && !/^capture \w+ header$/.test(setting.keyword)) continue;
    if (args[1]?.text !== 'len') continue;
    const side = (isDeclaration ? args[0].text : setting.keyword).includes('response') ? 'response' : 'request';
    slots[side].push({ source: isDeclaration ? '' : args[0].text, length: Number(args[2]?.text) });
  }
  return slots;
}
