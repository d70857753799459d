// The reasons why a real HAProxy might decide otherwise, beyond the gaps that a trace runs into.
import { faultsForEngine } from '../config/check/for-engine.ts';
import { placeKey } from '../config/diagnostics.ts';
import type { Config, Diagnostic, Place, Section } from '../config/model.ts';
import { toText } from '../config/text.ts';
import { lineFor } from '../sample/tracer.ts';
import type { Listener } from '../state/listener.ts';
import type { Proxy } from '../state/proxy.ts';
import type { Caveat, Step } from './explanation.ts';

/** The lines that can change where a request goes, or what the server gets. */
const BEARING =
  /^(acl|appsession|balance|block|cookie|default_backend|dispatch|filter (?!bwlim|cache|compression|opentracing|trace)|force-|hash-|http-(after-response|request|response)|ignore-persist|mode|monitor|option (forwarded|http_proxy|accept-unsafe-violations-in-http-request)|persist|redirect|req|rsp|stats (auth|http-request|uri)|stick|tcp-request|use[_-])/;
const BEARING_ON_SERVER = /^(backup|cookie|disabled|hash-key|init-state|redir|track|weight)\b/;
/** An unknown word further into one of these is a misspelt option, and no more. */
const WITHOUT_BEARING = /^(bind|default-server|server|log|option|no option|stats|timeout)\b/;
/** A trace runs an ACL that is declared too late, and one of two backends with the same name, with no complaint. */
const UNNOTICED_BY_A_TRACE: ReadonlySet<Diagnostic['rule']> = new Set(['duplicate-name', 'unknown-acl']);

export const caveatAt = ({ file, line }: Pick<Place, 'file' | 'line'>, message: string): Caveat => ({
  file,
  line,
  message,
});

function hasBearing({ place, rule }: Diagnostic, line: string): boolean {
  if (rule === 'missing-final-newline') return false;
  const words = line.trim().replace(/\s+/g, ' ');
  if (/^(default-)?server/.test(words)) return BEARING_ON_SERVER.test(line.slice(place.column - 1));
  return BEARING.test(words) || (rule === 'unknown-keyword' && !WITHOUT_BEARING.test(words));
}

/**
 * The lines that were left out of a config, read without a variable, or run although HAProxy refuses them, by the
 * section in which they stand.
 */
export class DoubtfulLines {
  readonly #bySection = new Map<string, Caveat[]>();

  constructor(config: Config, loading: readonly Diagnostic[]) {
    const files = config.sources.map(({ file }) => file);
    const lines = config.sources.map(({ text }) => text.split('\n'));
    const isBefore = (one: Place, other: Place): boolean =>
      (files.indexOf(one.file) - files.indexOf(other.file) || one.line - other.line) <= 0;
    const lineAt = ({ file, line }: Place): string => lines[files.indexOf(file)]?.[line - 1] ?? '';
    const sectionAt = (place: Place): Section | undefined =>
      config.sections.findLast((candidate) => isBefore(candidate.place, place));
    for (const diagnostic of [...config.diagnostics, ...loading]) {
      const { place, severity, message } = diagnostic;
      const section = severity === 'error' && hasBearing(diagnostic, lineAt(place)) && sectionAt(place);
      if (section) this.#add(section, caveatAt(place, `left out: ${toText(message)}`));
    }
    for (const fault of faultsForEngine(config)) {
      const { place, rule, message } = fault;
      const section = UNNOTICED_BY_A_TRACE.has(rule) && sectionAt(place);
      if (!section) continue;
      // A request meets only one of two sections that have the same name.
      const isHeader = placeKey(section) === placeKey(fault);
      const affected = isHeader ? config.sections.filter(({ name }) => name === section.name) : [section];
      for (const each of affected) this.#add(each, caveatAt(place, `HAProxy would not start: ${toText(message)}`));
    }
    for (const section of config.sections) {
      for (const { keyword, args, place } of section.settings) {
        const unset = BEARING.test(keyword) && args.find((word) => word.unset);
        if (unset) this.#add(section, caveatAt(place, `a variable in ${toText(unset.raw ?? unset.text)} is not set`));
      }
    }
  }

  /** Those of a proxy and of the `defaults` that it starts from. */
  of(section: Section | undefined): Caveat[] {
    return section ? [...this.of(section.defaults), ...(this.#bySection.get(placeKey(section)) ?? [])] : [];
  }

  #add(section: Section, caveat: Caveat): void {
    const known = this.#bySection.get(placeKey(section)) ?? [];
    if (!known.some(({ file, line }) => file === caveat.file && line === caveat.line)) known.push(caveat);
    this.#bySection.set(placeKey(section), known);
  }
}

const MADE_UP_FETCHES: readonly (readonly [RegExp, string])[] = [
  [/^(rand|uuid)\b/, 'is random'],
  [/^fc_(rtt|unacked|sacked|lost|retrans|fackets|reordering)/, 'needs a real connection, and so has no value here'],
  [/^date\b/, 'depends on when the request is made'],
  [/^(ssl_c_|ssl_fc_has_crt)/, 'was read for a client without a certificate'],
  [/^ssl_(f_|s_|bc)/, 'needs a real handshake, and so has no value here'],
];
const PAYLOAD_FETCH = /^(req[._](len|payload|ssl_|rdp_cookie|proto_http)|payload|rdp_cookie)/;

/** Conditions and choices of a backend that rest on a value which this run has made up. */
export function doubtfulSamples(steps: readonly Step[], { proxy, secure }: Listener): Caveat[] {
  const waitsForData = lineFor(proxy, ['tcp-request inspect-delay']) && lineFor(proxy, ['tcp-request content']);
  const racing = proxy.mode === 'tcp' && !waitsForData;
  return steps.flatMap((step) => {
    const choosing = step.rule.startsWith('use') ? step.samples : [];
    return [...step.acls.flatMap(({ samples }) => samples), ...choosing].flatMap(({ expression }) => {
      if (racing && PAYLOAD_FETCH.test(expression)) {
        return caveatAt(
          step,
          `${expression} may find nothing: no 'tcp-request content' rule with an inspect-delay waits for the client`,
        );
      }
      const [, reason] = MADE_UP_FETCHES.find(([name]) => name.test(expression)) ?? [];
      return reason && (secure || !expression.startsWith('ssl_')) ? caveatAt(step, `${expression} ${reason}`) : [];
    });
  });
}

/** Options of a `bind` line that may fail a handshake which is taken to succeed. */
export function doubtfulHandshake({ line }: Listener): Caveat[] {
  return line.settings.flatMap(({ keyword, args, place }) => {
    if (keyword === 'strict-sni') return caveatAt(place, "'strict-sni' refuses a name that no certificate has");
    const needsCertificate = keyword === 'verify' && args[0]?.text === 'required';
    return needsCertificate ? caveatAt(place, "'verify required' refuses a client without a certificate") : [];
  });
}

/** A server that is another frontend of the same config, where the request's way goes on. */
export function nextHop(address: string, proxies: readonly Proxy[]): string[] {
  const local = (text: string): string =>
    text.replace(/^(unix|ipv4)@/, '').replace(/^(localhost|127\.0\.0\.1|0\.0\.0\.0|\*)?:/, ':');
  const next = proxies.find(({ section }) => section.binds.some((bind) => local(bind.address.text) === local(address)));
  return next
    ? [`${address} is the frontend '${toText(next.name)}' of this config: name it to follow the request further.`]
    : [];
}
