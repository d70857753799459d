import { quoted } from '../config/text.ts';
import { type Arguments, didYouMean } from '../load/arguments.ts';
import { each, keywordTable, last } from '../load/keywords.ts';
import type { Feature, Site } from '../load/loader.ts';
import type { Phase } from '../sample/context.ts';
import { orStandIn } from '../sample/tracer.ts';
import type { Stream } from '../stream/stream.ts';
import {
  AFTER_RESPONSE,
  CONNECTION,
  CONTENT,
  type Perform,
  REQUEST,
  RESPONSE,
  RuleLine,
  type RuleSetName,
  SESSION,
  TCP_RESPONSE,
} from './action.ts';
import { ACTIONS } from './actions/index.ts';
import { compileOldFilter, exemptionGuard, OLD_FILTERS } from './old-filters.ts';
import { inspectingStep, type Rule, sessionStep, streamStep, withCondition } from './rule.ts';

const PHASES = {
  [CONNECTION]: 'tcp-connection',
  [SESSION]: 'tcp-session',
  [CONTENT]: 'tcp-request',
  [TCP_RESPONSE]: 'tcp-response',
  [REQUEST]: 'http-request',
  [RESPONSE]: 'http-response',
  [AFTER_RESPONSE]: 'http-response',
};

function phaseOf(ruleSet: RuleSetName, { proxy }: Site): Phase {
  return `${proxy.isFrontend ? 'frontend' : 'backend'}-${PHASES[ruleSet]}` as Phase;
}

function compileAction(ruleSet: RuleSetName, args: Arguments, site: Site, phase: Phase): Perform {
  const written = args.text('an action');
  const [, name = written, parameters] = /^([^(]*)\((.*)\)$/s.exec(written) ?? [];
  const actions = site.loader.actions.filter(({ ruleSets }) => ruleSets.includes(ruleSet));
  const action = actions.find((candidate) => candidate.name === name);
  if (!action) {
    const names = actions.map((other) => other.name);
    args.fail(`the engine has no action ${quoted(name)} in '${ruleSet}'`, didYouMean(name, names));
  }
  if (parameters !== undefined && !action.parameters) args.fail(`'${name}' takes nothing in parentheses`);
  const act = action.compile(new RuleLine(ruleSet, parameters?.split(',') ?? [], args, site, phase));
  if (!args.atCondition) args.finish();
  if (!action.final) return act;
  const { place } = args.setting;
  return (context) => {
    if (context.stream) context.stream.lastRule = place;
    return act(context);
  };
}

/** Reads an action with its arguments and its condition. */
export function compileRule(ruleSet: RuleSetName, args: Arguments, site: Site): Rule {
  const phase = phaseOf(ruleSet, site);
  const perform = orStandIn(
    site,
    () => compileAction(ruleSet, args, site, phase),
    (reportGap) => {
      while (!args.atCondition) args.word('an argument');
      return reportGap;
    },
  );
  return withCondition(perform, args, site, phase, exemptionGuard(args.setting, site));
}

function rulesOf(ruleSet: RuleSetName, oldKeywords: readonly string[] = []): ReturnType<typeof each<Rule>> {
  return each([ruleSet, ...oldKeywords], (args, site) =>
    args.setting.keyword === ruleSet
      ? compileRule(ruleSet, args, site)
      : (compileOldFilter(args, site, phaseOf(ruleSet, site)) as Rule),
  );
}

const KEYWORDS = keywordTable('proxy', {
  connection: rulesOf(CONNECTION),
  session: rulesOf(SESSION),
  content: rulesOf(CONTENT),
  requestDelay: last('tcp-request inspect-delay', (args) => args.time(), 0),
  responseContent: rulesOf(TCP_RESPONSE),
  responseDelay: last('tcp-response inspect-delay', (args) => args.time(), 0),
  request: rulesOf(REQUEST, OLD_FILTERS.request),
  response: rulesOf(RESPONSE, OLD_FILTERS.response),
  afterResponse: rulesOf(AFTER_RESPONSE),
});

const requestOf = ({ request }: Stream): Stream['request'] => request;
const responseOf = ({ response }: Stream): Stream['response'] => response;

export const ruleSets: Feature = {
  keywords: [KEYWORDS],
  actions: ACTIONS,
  configureProxy(site) {
    const { stages, section } = site.proxy;
    const read = KEYWORDS.read(section, site);
    const add = <Step>(stage: Step[], rules: Rule[], stepOf: (rules: Rule[]) => Step): void => {
      if (rules.length > 0) stage.push(stepOf(rules));
    };
    add(stages.connection, read.connection, sessionStep);
    add(stages.session, read.session, sessionStep);
    add(stages.inspect, read.content, (rules) => inspectingStep(rules, requestOf, read.requestDelay));
    add(stages.inspectResponse, read.responseContent, (rules) => inspectingStep(rules, responseOf, read.responseDelay));
    add(stages.requestRules, read.request, streamStep);
    add(stages.responseRules, read.response, streamStep);
    add(stages.afterResponse, read.afterResponse, streamStep);
  },
};
