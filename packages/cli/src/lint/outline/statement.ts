import {
  type Condition,
  describeSetting,
  parseAcl,
  parseCondition,
  type Section,
  type Setting,
  type Term,
  type Word,
} from '@haproxyctl/engine/config';
import type { Place, Release } from '@haproxyctl/logfmt';
import { readSample, type Sample, samplesInFormat } from './samples.ts';

/** One line of a section, taken apart. */
export interface Statement {
  readonly setting: Setting;
  /** The keyword, if the line is a rule: one with an action, or a route such as `use_backend`. */
  readonly ruleSet?: string;
  /** The action as written, without its parentheses, and what stands in them: `set-var(txn.a)`, `set-var`, `txn.a`. */
  readonly action?: Word;
  readonly verb?: string;
  readonly object?: string;
  /** Between the action and the condition. */
  readonly args: readonly Word[];
  readonly condition?: Condition;
  /** Those of all the condition's alternatives. */
  readonly terms: readonly Term[];
  readonly formats: readonly Word[];
  /** The phases in which it runs, where they are known. */
  readonly places?: readonly Place[];
  /** Those written on this line: in its arguments, its formats and the braces of its condition. */
  readonly samples: readonly Sample[];
}

const ROUTES = /^(redirect|use_backend|use-server)\b/;
const ACTION = /^([^(]*)(?:\((.*)\))?/;

export function readStatement(setting: Setting, section: Section, target: Release): Statement {
  const description = describeSetting(setting, section, target);
  const { action, args, expressions, formats, places } = description;
  const [, verb, object] = (action && ACTION.exec(action.text)) ?? [];
  const condition = description.condition && parseCondition(description.condition);
  const terms = condition?.alternatives.flat() ?? [];

  const samples: Sample[] = [];
  if (setting.keyword !== 'acl') for (const word of expressions) samples.push(...readSample(word));
  else if (setting.args.length > 1) samples.push(...readSample(setting.args[1], parseAcl(setting.args.slice(1))));
  for (const word of formats) samples.push(...samplesInFormat(word));
  for (const { acl } of terms) if (typeof acl !== 'string') samples.push(...readSample(acl.expression, acl));

  return {
    setting,
    ruleSet: description.ruleSet ?? ROUTES.exec(setting.keyword)?.[1],
    action,
    verb,
    object,
    args,
    condition,
    terms,
    formats,
    places: places.length > 0 ? (places as readonly Place[]) : undefined,
    samples,
  };
}
