import { PREDEFINED_ACLS, parseAcl, parseCondition, type Term } from '../config/acl.ts';
import type { Place } from '../config/model.ts';
import { quoted } from '../config/text.ts';
import { type Arguments, ConfigError, didYouMean } from '../load/arguments.ts';
import { each, keywordTable } from '../load/keywords.ts';
import type { Feature, Site } from '../load/loader.ts';
import { type AclTest, type Condition, compileAcl } from './acl.ts';
import { isAvailable } from './availability.ts';
import type { Phase, SampleContext } from './context.ts';
import { inspection } from './inspection.ts';
import { observerOf, orStandIn, tracedTest } from './tracer.ts';

export type { Condition };

/** A named ACL is compiled once for all its uses. Fetches that serve both directions then look at the request. */
const DECLARATION_PHASE: Phase = 'frontend-http-request';

/** One section's ACLs. Lines that share a name are alternatives. */
class NamedAcls {
  readonly tests = new Map<string, AclTest[]>();

  find(name: string, place: Place, site: Site): AclTest[] {
    const predefined = PREDEFINED_ACLS.get(name);
    if (predefined && !this.tests.has(name)) {
      const acl = parseAcl(predefined.map((text) => ({ text, place })));
      this.tests.set(name, [compileAcl(acl, site, DECLARATION_PHASE)]);
    }
    const tests = this.tests.get(name);
    if (tests) return tests;
    const hint = didYouMean(name, [...this.tests.keys(), ...PREDEFINED_ACLS.keys()]);
    throw new ConfigError(`there is no ACL named ${quoted(name)} in '${site.proxy.name}'`, place, hint);
  }
}

/** A proxy's own ACLs and those of its `defaults` do not see each other. */
class AclScopes {
  readonly own = new NamedAcls();
  readonly inherited = new NamedAcls();
}

function aclsSeenBy({ setting }: Arguments, { proxy }: Site): NamedAcls {
  return proxy.unit(AclScopes)[setting.inheritedFrom ? 'inherited' : 'own'];
}

/** For a trace: an ACL that cannot be compiled does not match. */
function standInTest(reportGap: () => undefined): AclTest {
  return { fetch: 'always_false', matches: () => reportGap() ?? false };
}

function declareAcl(args: Arguments, site: Site): void {
  const { tests } = aclsSeenBy(args, site);
  const name = args.text('a name');
  if (!/^[\w.:-]+$/.test(name)) args.fail("an ACL's name may hold letters, digits, '-', '_', '.' and ':'");
  // Declared before it is compiled, so that one bad line is not reported again by each rule that uses it.
  const alternatives = tests.get(name) ?? [];
  tests.set(name, alternatives);
  const acl = parseAcl([args.word('a sample fetch'), ...args.rest()]);
  alternatives.push(orStandIn(site, () => compileAcl(acl, site, DECLARATION_PHASE), standInTest));
}

const KEYWORDS = keywordTable('proxy', { acls: each('acl', declareAcl) });

export const aclFeature: Feature = {
  keywords: [KEYWORDS],
  configureProxy: (site) => void KEYWORDS.read(site.proxy.section, site),
};

/** How the parts of a condition combine. */
interface Logic {
  not(part: Condition): Condition;
  and(left: Condition, right: Condition): Condition;
  or(left: Condition, right: Condition): Condition;
}

const PLAIN: Logic = {
  not: (part) => (context) => !part(context),
  and: (left, right) => (context) => left(context) && right(context),
  or: (left, right) => (context) => left(context) || right(context),
};

/** `undefined` while more data could change the answer. */
function verdictOf(part: Condition, context: SampleContext): boolean | undefined {
  inspection.starved = false;
  return part(context) || (inspection.starved ? undefined : false);
}

function report(verdict: boolean | undefined): boolean {
  inspection.starved = verdict === undefined;
  return verdict === true;
}

/** With a third answer, "not yet". As in HAProxy, it ends a conjunction at once, even if a later term would fail. */
const PATIENT: Logic = {
  not: (part) => (context) => {
    const verdict = verdictOf(part, context);
    return report(verdict === undefined ? undefined : !verdict);
  },
  and: (left, right) => (context) => report(verdictOf(left, context) && verdictOf(right, context)),
  or: (left, right) => (context) => {
    const first = verdictOf(left, context);
    const second = first || verdictOf(right, context);
    return report(second === false ? first : second);
  },
};

const NEVER: Condition = () => false;
const ALWAYS: Condition = () => true;

function tracedAcl(test: Condition, acl: Term['acl'], site: Site): Condition {
  const observer = observerOf(site);
  if (!observer) return test;
  return (context) => {
    const matched = test(context);
    observer.onAcl(acl, matched);
    return matched;
  };
}

function compileTerm(
  { acl, negated, word }: Term,
  named: NamedAcls,
  logic: Logic,
  site: Site,
  phase: Phase,
): Condition {
  const tests = orStandIn(
    site,
    () => (typeof acl === 'string' ? named.find(acl, word.place, site) : [compileAcl(acl, site, phase)]),
    (reportGap) => [standInTest(reportGap)],
  );
  const usable = tests.filter(({ fetch }) => isAvailable(fetch, site, phase));
  if (usable.length === 0 && tests.length > 0) {
    site.loader.warn(word.place, `this ACL will never match: '${tests[0].fetch}' has no value at this point`);
  }
  const matches = tracedAcl(
    usable.length === 0 ? NEVER : usable.map((test) => test.matches).reduce(logic.or),
    acl,
    site,
  );
  return negated ? logic.not(matches) : matches;
}

function compileStated(args: Arguments, site: Site, phase: Phase): Condition | undefined {
  if (!args.more || !args.atCondition) return undefined;
  const { unless, alternatives, faults } = parseCondition(args.rest());
  if (faults.length > 0) throw new ConfigError(faults[0].message, faults[0].word.place);
  const logic = /tcp-(request|response)/.test(phase) ? PATIENT : PLAIN;
  const conjunctions = alternatives.map((terms) =>
    terms.map((term) => compileTerm(term, aclsSeenBy(args, site), logic, site, phase)).reduce(logic.and),
  );
  const any = conjunctions.length === 0 ? NEVER : conjunctions.reduce(logic.or);
  if (unless) return logic.not(any);
  return logic === PATIENT ? (context) => report(verdictOf(any, context)) : any;
}

/** Reads a trailing `if` or `unless`, if there is one. In a content rule, see `inspection` for "not yet". */
export function compileCondition(args: Arguments, site: Site, phase: Phase): Condition | undefined {
  const stated = compileStated(args, site, phase);
  return observerOf(site) ? tracedTest(stated ?? ALWAYS, args.setting, site) : stated;
}
