import type { Release } from '@haproxyctl/logfmt';
import { ACTION_SETS, findKeyword, HEADERS, hintFor, keywordsOf } from '../catalog/index.ts';
import type { Description } from '../describe.ts';
import { inFileOrder } from '../diagnostics.ts';
import type { Config, Diagnostic, Section, Setting } from '../model.ts';
import { reportMismatch } from '../settings.ts';
import { quoted } from '../text.ts';
import { REFERENCE_RELEASE } from '../versions.ts';
import { checkAvailability, readerFaults } from './availability.ts';
import { AclScope } from './conditions.ts';
import { checkConstraints } from './constraints.ts';
import { Context } from './context.ts';
import { checkDuplicates } from './duplicates.ts';
import { checkEndpoints } from './endpoints.ts';
import { checkExpression, checkNamesInFormat } from './expressions.ts';
import { checkReferences, checkRings } from './references.ts';
import { checkWholeSection } from './sections.ts';
import { checkTracking } from './tracking.ts';
import { checkValue } from './values.ts';

const SWITCHES = ['default_backend', 'use_backend', 'use-server'];

export interface CheckOptions {
  /** The release that is to start with the config: 2.6 by default. Read the config with the same `release`. */
  readonly target?: Release;
}

/**
 * Everything that the target release refuses, as errors, together with the reader's own diagnostics. No file, user,
 * host or variable needs to exist. Log formats are left to logfmt's `lintFormat`.
 */
export function checkConfig(config: Config, { target = REFERENCE_RELEASE }: CheckOptions = {}): Diagnostic[] {
  const context = new Context(config, target);
  return inFileOrder([...readerFaults(context), ...checkSections(context)], config.sources);
}

export function checkSections(context: Context): Diagnostic[] {
  const { global, sections } = context.config;
  for (const section of [global, ...sections]) checkSection(context, section);
  checkDuplicates(context);
  checkTracking(context);
  return context.findings.list;
}

function checkSection(context: Context, section: Section): void {
  const header = HEADERS.get(section.kind);
  if (header) checkAvailability(context, header, section);
  const { disabled } = context.factsOf(section);
  const acls = new AclScope(context, section);
  for (const setting of section.settings) {
    const description = context.describe(setting, section);
    // An inherited line was checked where it stands, but the names in it count for each heir.
    if (!setting.inheritedFrom) checkLine(context, section, setting, description, acls);
    if (section.kind !== 'defaults' && !disabled && !description.mismatch) {
      checkReferences(context, section, setting, description);
    }
  }
  // HAProxy says that it ignores these on the wrong side of a proxy, and still minds what they name.
  for (const setting of section.ignored.filter(({ keyword }) => SWITCHES.includes(keyword))) {
    if (section.kind === 'defaults' || disabled) break;
    const description = context.describe(setting, section);
    checkLine(context, section, setting, description, acls);
    if (!description.mismatch) checkReferences(context, section, setting, description);
  }
  checkRings(context, section);
  checkEndpoints(context, section);
  checkWholeSection(context, section);
}

function checkLine(
  context: Context,
  section: Section,
  setting: Setting,
  description: Description,
  acls: AclScope,
): void {
  const { keyword, ruleSet, action, mismatch, captures, condition, expressions, places } = description;
  if (ruleSet) {
    const line = keywordsOf(section.kind).get(ruleSet);
    if (line) checkAvailability(context, line, setting);
    if (!keyword) reportAction(context, ruleSet, setting);
  }
  if (condition) acls.checkCondition(condition);
  if (!keyword) return;
  checkAvailability(context, keyword, action ?? setting);
  if (setting.keyword === 'acl') acls.declare(setting.args);
  if (setting.negated && setting.args.length === 0) return;

  const hasUnset = setting.args.some(({ unset }) => unset);
  if (mismatch && !hasUnset) reportMismatch(context.findings, keyword, action ?? setting, mismatch);
  for (const capture of captures) checkValue(context, keyword.name, capture);
  for (const expression of expressions) checkExpression(context, section, expression, places);
  for (const format of description.formats) checkNamesInFormat(context, section, format);
  if (!mismatch && !hasUnset) checkConstraints(context, section, setting, description);
}

function reportAction(context: Context, ruleSet: string, setting: Setting): void {
  const { findings } = context;
  const [action] = setting.args;
  if (!action) {
    findings.error('bad-argument', setting, `'${ruleSet}' expects an action`);
    return;
  }
  if (action.unset || context.mayBeLua(action.text)) return;
  const homes = [...ACTION_SETS].filter(([, actions]) => findKeyword(actions, [action])).map(([name]) => `'${name}'`);
  const actions = ACTION_SETS.get(ruleSet);
  if (homes.length > 0) {
    findings.error(
      'misplaced-keyword',
      action,
      `'${ruleSet}' has no action ${quoted(action.text)}`,
      `it belongs to ${homes.join(', ')}`,
    );
  } else {
    const hint = action.text.startsWith('lua.')
      ? "no script is loaded with 'lua-load'"
      : actions && hintFor(actions, action.text);
    findings.error('unknown-keyword', action, `unknown '${ruleSet}' action ${quoted(action.text)}`, hint);
  }
}
