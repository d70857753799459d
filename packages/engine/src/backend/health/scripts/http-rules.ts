import type { Word } from '../../../config/model.ts';
import type { Arguments } from '../../../load/arguments.ts';
import type { Site } from '../../../load/loader.ts';
import { lowerCase } from '../../../sample/bytes.ts';
import { compileText, type TextWriter } from '../../../sample/format.ts';
import { Identity } from '../../../state/global-settings.ts';
import { Health, type Server } from '../../../state/server.ts';
import type { CheckConnection } from '../connection.ts';
import type { Probe, Script } from '../probe.ts';
import { sendRequest } from './http-exchange.ts';
import { impliedExpect, readHttpExpect } from './http-expect.ts';
import { COMMON_RULES, checkFormat, type Rule, type RuleReaders, scriptOf } from './rules.ts';

/** A backend that has this unit says `http-check send-state`. */
export class SendState {}

const FRAMING = ['content-length', 'transfer-encoding'];

function healthInWords({ check, state }: Server): string {
  const { health = 0, rise = 0, fall = 0 } = check ?? {};
  if (state.health === Health.Stopped) return health > 0 ? `DOWN ${health}/${rise}` : 'DOWN';
  const word = state.health === Health.Stopping ? 'NOLB' : 'UP';
  return health === check?.fullHealth ? word : `${word} ${health - rise + 1}/${fall}`;
}

function describeState(server: Server): string {
  const { proxy, counters, address, state } = server;
  const totalWeight = proxy.backend.servers.usable.reduce((sum, other) => sum + other.state.weight, 0);
  return [
    healthInWords(server),
    `address=${address?.ip ?? 'unix'}`,
    `port=${address?.ip ? address.port : 'unix'}`,
    `name=${server.fullName}`,
    `node=${proxy.runtime.unit(Identity).node}`,
    `weight=${Math.ceil(state.weight * state.warmth)}/${totalWeight}`,
    `scur=${counters.current.value}/${proxy.backendCounters.current.value - proxy.backend.queue.length}`,
    `qcur=${counters.queued.value}`,
  ].join('; ');
}

/** `http-check send`, or the request of `option httpchk`. */
class HttpSend implements Rule {
  readonly kind = 'send';
  comment: string | undefined;
  method: string | undefined;
  uri: TextWriter | undefined;
  version: string | undefined;
  body: TextWriter | undefined;
  readonly headers: [name: string, value: TextWriter][] = [];

  addHeader(name: string, value: Word, site: Site): void {
    if (!FRAMING.includes(lowerCase(name))) this.headers.push([lowerCase(name), compileText(value, site, 'check')]);
  }

  /** Takes from `other` what it does not state itself. */
  complete(other: HttpSend): void {
    this.method ??= other.method;
    this.uri ??= other.uri;
    this.version ??= other.version;
    this.body ??= other.body;
    this.headers.unshift(...other.headers.filter(([name]) => !this.headers.some(([own]) => own === name)));
  }

  async run(probe: Probe): Promise<undefined> {
    const { context, server } = probe;
    const headers = this.headers.map(([name, write]) => [name, write(context)] as const);
    if (server.proxy.findUnit(SendState)) headers.push(['x-haproxy-server-state', describeState(server)]);
    const host = headers.find(([name]) => name === 'host')?.[1];
    const uri = (this.uri?.(context) ?? '/').replace(/(?<=^\w+:\/\/)[^/]*/, (authority) => host ?? authority);
    const { method = 'OPTIONS', version = 'HTTP/1.0' } = this;
    await sendRequest(probe, { method, uri, version, headers, body: this.body?.(context) ?? '' });
  }
}

function readSend(args: Arguments, site: Site): Rule {
  const send = new HttpSend();
  while (args.more) {
    const option = args.oneOf(['meth', 'uri', 'uri-lf', 'ver', 'hdr', 'body', 'body-lf', 'comment']);
    const word = args.word('a value');
    const { text } = word;
    if (option === 'hdr') send.addHeader(text, args.word("the header's value"), site);
    else if (option === 'uri' || option === 'body') send[option] = () => text;
    else if (option === 'uri-lf') send.uri = compileText(word, site, 'check');
    else if (option === 'body-lf') send.body = checkFormat(word, site);
    else if (option === 'meth') send.method = text;
    else if (option === 'ver') send.version = text;
    else send.comment = text;
  }
  return send;
}

/** The arguments of `option httpchk`. Old configs hide headers and a body behind the version, after `\r\n`. */
export function readHttpchk(args: Arguments, site: Site): HttpSend {
  const send = new HttpSend();
  const words = args.rest();
  const [method, uri, last] = words.length === 1 ? [undefined, ...words] : words;
  send.method = method?.text;
  send.uri = uri && (() => uri.text);
  if (!last) return send;
  const [head, ...body] = last.text.split('\r\n\r\n');
  const [version, ...lines] = head.split('\r\n');
  send.version = version;
  if (body.length > 0) send.body = () => body.join('\r\n\r\n');
  for (const [, name, text] of lines.map((line) => /^([^:]+):\s*(.*)/s.exec(line) ?? [])) {
    if (name) send.addHeader(name, { text, place: last.place }, site);
  }
  return send;
}

export const HTTP_RULES: RuleReaders = { ...COMMON_RULES, send: readSend, expect: readHttpExpect };

/** Where a rule stands, with the comments that belong to it. */
function startOf(rule: Rule, rules: readonly Rule[]): number {
  return rules.slice(0, rules.indexOf(rule)).findLastIndex(({ kind }) => kind !== 'comment') + 1;
}

/** The request of `option httpchk` goes before the first `expect`, and any response is judged by its status at least. */
export function httpScript(stated: readonly Rule[], request: HttpSend, implied: CheckConnection): Script {
  const rules = [...stated];
  const talks = ({ kind }: Rule): boolean => kind === 'send' || kind === 'expect';
  const first = rules.find(talks);
  if (first instanceof HttpSend) first.complete(request);
  else rules.splice(first ? startOf(first, rules) : rules.length, 0, request);
  if (rules.findLast(talks)?.kind !== 'expect') rules.push(impliedExpect());
  return scriptOf(rules, implied, () => '');
}
