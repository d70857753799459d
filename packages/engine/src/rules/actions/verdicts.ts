import { Release } from '../../http/endpoint.ts';
import { NEVER } from '../../io/clock.ts';
import { socketOptions } from '../../io/socket-options.ts';
import type { SampleContext } from '../../sample/context.ts';
import { isProxyRequest } from '../../sample/fetches/authentication.ts';
import { compileText } from '../../sample/format.ts';
import { Count } from '../../state/counters.ts';
import { countTracked } from '../../state/stick-table/tracking.ts';
import { Cause, Progress } from '../../state/termination.ts';
import { switchToHttp } from '../../stream/plan.ts';
import { errorReply } from '../../stream/replies.ts';
import type { Stream } from '../../stream/stream.ts';
import {
  type Action,
  action,
  BEFORE_REPLY,
  CONNECTION,
  CONTENT,
  HTTP,
  type Perform,
  REQUEST,
  RESPONSE,
  type RuleLine,
  streamAction,
  TCP_REQUEST,
  TCP_RESPONSE,
  Verdict,
} from '../action.ts';
import { answerLocally, countDenial, deny, type ReplyMaker } from '../answers.ts';
import { waitForBody } from '../body.ts';
import { compileRedirect } from '../redirect.ts';
import { compileDenial, compileReply } from '../replies.ts';

const FINAL = { final: true };

/** Ends a stream or a session without an answer. */
function compileClosing({ ruleSet }: RuleLine, release: Release): Perform {
  const count = ruleSet === CONNECTION ? Count.DeniedConnections : Count.DeniedSessions;
  return ({ session, stream }: SampleContext) => {
    if (stream) {
      countDenial(stream);
      stream.client.condemnConnection?.(release);
      stream.abort(Cause.Proxy, release);
      return Verdict.Stop;
    }
    session.frontend.frontendCounters.add(count);
    session.listener.counters.add(count);
    if (release === Release.Reset || ruleSet === CONNECTION) {
      session.transport.reset();
      session.end();
    } else {
      session.fail(Cause.Proxy);
    }
    return Verdict.Stop;
  };
}

/** Under repair, a socket closes without a packet. That takes a privilege; else the reset dies at the first router. */
const SILENCE = socketOptions({ repair: true, timeToLive: 1, hopLimit: 1 });

function compileSilentDrop(line: RuleLine): Perform {
  const close = compileClosing(line, Release.Reset);
  return (context) => {
    for (const option of SILENCE) context.session.transport.setOption?.(option);
    return close(context);
  };
}

/** Holds the client for `timeout tarpit`, or until it leaves, and then denies it. */
export function tarpit(stream: Stream, reply: ReplyMaker): Verdict {
  if (stream.progress !== Progress.Tarpit) {
    stream.progress = Progress.Tarpit;
    countDenial(stream);
  }
  const time = stream.backend.timeouts.tarpit;
  const abandoned = stream.request.hungUp && stream.backend.options.abortOnClose;
  if (!abandoned && time !== NEVER && stream.hasTimeLeft(time)) return Verdict.Wait;
  stream.answer(Cause.Proxy, reply(stream));
  return Verdict.Stop;
}

/** Asks for Basic credentials (RFC 7617). */
export function challenge(stream: Stream, realm: string): Verdict {
  const [status, field] = isProxyRequest(stream) ? [407, 'proxy-authenticate'] : [401, 'www-authenticate'];
  const page = errorReply(stream, status);
  const others = page?.fields.filter(([name]) => name !== field) ?? [];
  countDenial(stream);
  countTracked(stream, 'error');
  return answerLocally(stream, page && { ...page, fields: [...others, [field, `Basic realm="${realm}"`]] });
}

function compileBodyWait({ args, direction }: RuleLine): Perform<Stream> {
  let time: number | undefined;
  let enough: number | undefined;
  while (!args.atCondition) {
    if (args.oneOf(['time', 'at-least']) === 'time') time = args.time();
    else enough = args.size() || undefined;
  }
  if (time === undefined) args.fail("'wait-for-body' needs a 'time'");
  return (stream) => waitForBody(stream, direction, time || NEVER, enough);
}

/** What the server has sent so far still goes to the client. */
function closeServer(stream: Stream): Verdict {
  stream.leaveServer(Release.Close);
  if (stream.response.ended) return Verdict.Accept;
  stream.client.closeAfterMessage?.();
  stream.response.onEnd(undefined);
  return Verdict.Accept;
}

function compileDeny({ args, site, phase, direction }: RuleLine): Perform<Stream> {
  const reply = compileDenial(args, site, phase, direction === 'request' ? 403 : 502);
  return (stream) => deny(stream, reply(stream));
}

function compileTarpit({ args, site, phase }: RuleLine): Perform<Stream> {
  const reply = compileDenial(args, site, phase, 500);
  return (stream) => tarpit(stream, reply);
}

function compileReturn({ args, site, phase }: RuleLine): Perform<Stream> {
  const reply = compileReply(args, site, phase, 200);
  return (stream) => answerLocally(stream, reply(stream));
}

function compileRuleRedirect({ args, site, phase }: RuleLine): Perform<Stream> {
  return compileRedirect(args, (word) => compileText(word, site, phase));
}

function compileAuth({ args, site }: RuleLine): Perform<Stream> {
  const realm = args.accept('realm') ? args.text('a realm') : site.proxy.name;
  return (stream) => challenge(stream, realm);
}

function compileSwitch({ args }: RuleLine): Perform<Stream> {
  args.oneOf(['http']);
  if (args.accept('proto')) args.oneOf(['h1']);
  return (stream) => {
    if (stream.isHttp) return Verdict.Accept;
    switchToHttp(stream);
    return Verdict.Stop;
  };
}

/** The actions that decide whether, and when, a stream goes on. */
export const VERDICT_ACTIONS: Action[] = [
  action('accept', [...TCP_REQUEST, TCP_RESPONSE], () => () => Verdict.Accept, FINAL),
  action('allow', HTTP, () => () => Verdict.Accept, FINAL),
  action('reject', [...TCP_REQUEST, TCP_RESPONSE, REQUEST], (line) => compileClosing(line, Release.Close), FINAL),
  action('silent-drop', BEFORE_REPLY, compileSilentDrop, FINAL),
  streamAction('close', [TCP_RESPONSE], () => closeServer, FINAL),
  streamAction('deny', [REQUEST, RESPONSE], compileDeny, FINAL),
  streamAction('tarpit', [REQUEST], compileTarpit, FINAL),
  streamAction('return', [REQUEST, RESPONSE], compileReturn, FINAL),
  streamAction('redirect', [REQUEST, RESPONSE], compileRuleRedirect, FINAL),
  streamAction('auth', [REQUEST], compileAuth, FINAL),
  streamAction('switch-mode', [CONTENT], compileSwitch),
  streamAction('wait-for-body', [REQUEST, RESPONSE], compileBodyWait),
  // The engine takes no early data, so a request has always waited for its handshake.
  streamAction('wait-for-handshake', [REQUEST], () => () => undefined),
];
