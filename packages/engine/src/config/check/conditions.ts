import { isIP } from 'node:net';
import { type Expression, typeOfExpression } from '@haproxyctl/logfmt';
import { type Acl, PREDEFINED_ACLS, parseAcl, parseCondition, type SyntaxFault } from '../acl.ts';
import { expandAclKeyword, MATCH_METHODS, METHOD_OF_TYPE } from '../catalog/acl-keywords.ts';
import { describePlace } from '../diagnostics.ts';
import type { Place, Section, Word } from '../model.ts';
import type { Rule } from '../rule-names.ts';
import { quoted } from '../text.ts';
import type { Context } from './context.ts';
import { checkCalls, readExpression } from './expressions.ts';
import { resolveMember } from './references.ts';
import { regexFault } from './regex.ts';

/** The ACLs that a section has declared so far. A condition sees only those above it. */
export class AclScope {
  readonly #declared = new Set<string>();
  #hasVariableName = false;
  #everyDeclaration: Map<string, Place> | undefined;

  constructor(
    readonly context: Context,
    readonly section: Section,
  ) {}

  declare([name, ...definition]: readonly Word[]): void {
    if (!name) return;
    this.#declared.add(name.text);
    this.#hasVariableName ||= name.unset === true;
    if (definition.length === 0) return;
    const acl = parseAcl(definition);
    this.#report('bad-acl', acl.faults);
    this.#checkAcl(acl);
  }

  checkCondition(words: readonly Word[]): void {
    const { alternatives, faults } = parseCondition(words);
    this.#report('bad-condition', faults);
    for (const { acl, word } of alternatives.flat()) {
      if (typeof acl !== 'string') this.#checkAcl(acl);
      else if (!this.#declared.has(acl) && !PREDEFINED_ACLS.has(acl) && !word.unset && !this.#hasVariableName) {
        this.context.findings.error(
          'unknown-acl',
          word,
          `there is no ACL named ${quoted(acl)}`,
          this.#hintFor(acl, word),
        );
      }
    }
  }

  #report(rule: Rule, faults: readonly SyntaxFault[]): void {
    for (const { word, message } of faults) if (!word.unset) this.context.findings.error(rule, word, message);
  }

  #hintFor(name: string, { place }: Word): string | undefined {
    if (/^(?:and|&&)$/i.test(name)) return 'terms are joined by a space alone';
    if (/^[{(]./.test(name)) return "an ACL in a condition is written as '{ … }', with spaces inside the braces";
    this.#everyDeclaration ??= new Map(
      this.section.settings.filter(({ keyword }) => keyword === 'acl').map(({ args, place }) => [args[0]?.text, place]),
    );
    const elsewhere = this.#everyDeclaration.get(name);
    if (elsewhere)
      return `it is declared at ${describePlace(elsewhere, place)}; move it above this line, in this section`;
    return this.context.didYouMean(name, this.#declared) ?? this.context.didYouMean(name, PREDEFINED_ACLS.keys());
  }

  #checkAcl(acl: Acl): void {
    const { context, section } = this;
    if (acl.id && !acl.id.unset) this.#checkId(acl.id);
    const written = readExpression(context, acl.expression);
    if (!written) return;
    const shorthand = expandAclKeyword(written.fetch.name);
    const expression = shorthand ? { ...written, fetch: { ...written.fetch, name: shorthand.fetch } } : written;
    // HAProxy only warns of an ACL that cannot match where it is used, so no place is given.
    if (!checkCalls(context, section, acl.expression, expression, []) || acl.method?.unset) return;

    if (acl.method && !MATCH_METHODS.includes(acl.method.text)) {
      const hint = `the methods are ${MATCH_METHODS.join(', ')}`;
      context.findings.error('bad-acl', acl.method, `unknown matching method ${quoted(acl.method.text)}`, hint);
      return;
    }
    if (written.fetch.name === 'http_auth_group' && !acl.method) this.#checkGroups(acl, written);
    const implied = expression.converters.length === 0 ? shorthand?.method : undefined;
    const method = acl.method?.text ?? implied ?? this.#defaultMethod(acl, expression);
    for (const pattern of acl.patterns) {
      const fault = method && !pattern.unset && patternFault(method, pattern.text, acl.noDns);
      if (fault) context.findings.error('bad-acl', pattern, `the pattern ${quoted(pattern.text)} ${fault}`);
    }
  }

  #checkId(id: Word): void {
    const { aclIds, findings } = this.context;
    if (!/^[+-]?\d+$/.test(id.text)) findings.error('bad-acl', id, `'-u' expects a number, not ${quoted(id.text)}`);
    else aclIds.claim(`an ACL with the id ${quoted(id.text)}`, id, { key: String(Number(id.text)) });
  }

  #checkGroups({ patterns }: Acl, { fetch, converters }: Expression): void {
    const userlist = this.context.named('userlist').get(fetch.args[0]?.value);
    const runs = this.section.kind !== 'defaults' && !this.context.factsOf(this.section).disabled;
    if (userlist && converters.length === 0 && runs)
      for (const name of patterns) resolveMember(this.context, userlist, 'group', name);
  }

  #defaultMethod(acl: Acl, expression: Expression): string | undefined {
    const { fetch, converters } = expression;
    if (fetch.name === 'var' && converters.length === 0) {
      const message = 'a variable has no fixed type, so the ACL needs a matching method';
      this.context.findings.error(
        'bad-acl',
        acl.expression,
        message,
        "add '-m str', '-m int', '-m bool' or '-m found'",
      );
    }
    // A protocol version is an integer that is written with a dot.
    return /^req[._]ssl_ver$/.test(fetch.name)
      ? undefined
      : METHOD_OF_TYPE[typeOfExpression(expression, this.context.target)];
  }
}

/** Why HAProxy refuses a pattern, in words that follow it: `is not a number`. */
export function patternFault(method: string, pattern: string, noDns: boolean): string | undefined {
  if (method === 'reg' || method === 'regm') return regexFault(pattern);
  if (method === 'bin') return /^(?:[\da-f]{2})*$/i.test(pattern) ? undefined : 'is not pairs of hexadecimal digits';
  if (method === 'ip') return isNetwork(pattern, noDns) ? undefined : 'is not an IP address or a network';
  if (method !== 'int' && method !== 'len') return undefined;
  return /^(?:eq|ge|gt|le|lt|\d*(?:[:-]\d*)?)$/.test(pattern) ? undefined : 'is not a number, a range or an operator';
}

/** HAProxy takes what the C library does, such as `10.1` or a host name. */
function isNetwork(pattern: string, noDns: boolean): boolean {
  const [host, mask, extra] = pattern.split('/');
  const isV6 = isIP(host) === 6;
  const isShortV4 =
    /^\d+(?:\.\d+){0,3}$/.test(host) &&
    host
      .split('.')
      .slice(0, host.split('.').length === 4 ? 4 : -1)
      .every((part) => Number(part) <= 255);
  const isName = !noDns && /^[\w.-]+$/.test(host) && /[a-z]/i.test(host);
  if (!(isV6 || isShortV4 || isName) || extra !== undefined) return false;
  return mask === undefined || (/^\d+$/.test(mask) ? Number(mask) <= (isV6 ? 128 : 32) : isIP(mask) !== 0);
}
