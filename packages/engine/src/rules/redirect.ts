import type { Word } from '../config/model.ts';
import type { Head } from '../http/head.ts';
import { reasonFor } from '../http/statuses.ts';
import type { Arguments } from '../load/arguments.ts';
import { pathAndQuery, pathOf } from '../sample/fetches/url.ts';
import type { TextWriter } from '../sample/format.ts';
import type { Stream } from '../stream/stream.ts';
import type { Perform } from './action.ts';
import { answerLocally } from './answers.ts';

const KINDS = ['location', 'prefix', 'scheme'] as const;
const SWITCHES = ['drop-query', 'append-slash', 'ignore-empty'] as const;
const PERMANENT = [301, 308];
const NO_BODY = Buffer.alloc(0);

interface Redirect {
  kind?: (typeof KINDS)[number];
  target?: Word;
  status: number;
  cookie?: string;
  readonly switches: Set<(typeof SWITCHES)[number]>;
}

function readRedirect(args: Arguments): Redirect {
  const redirect: Redirect = { status: 302, switches: new Set() };
  while (!args.atCondition) {
    const option = args.oneOf([...KINDS, ...SWITCHES, 'code', 'set-cookie', 'clear-cookie']);
    if (option === 'code') redirect.status = Number(args.oneOf(['301', '302', '303', '307', '308']));
    else if (option === 'set-cookie') redirect.cookie = `${args.text('a cookie')}; path=/;`;
    else if (option === 'clear-cookie') redirect.cookie = `${args.text('a cookie')}; path=/; Max-Age=0;`;
    else if (option === 'location' || option === 'prefix' || option === 'scheme') {
      [redirect.kind, redirect.target] = [option, args.word(`a ${option}`)];
    } else redirect.switches.add(option);
  }
  return redirect;
}

function keptPath({ target }: Head, { switches }: Redirect): string {
  const path = (switches.has('drop-query') ? pathOf(target) : pathAndQuery(target)) ?? '/';
  return switches.has('append-slash') && !path.endsWith('/') ? `${path}/` : path;
}

/** `compileTarget` reads the location, prefix or scheme: it is a log format in a rule set, and plain text outside. */
export function compileRedirect(args: Arguments, compileTarget: (word: Word) => TextWriter): Perform<Stream> {
  const redirect = readRedirect(args);
  const { kind, target, status, cookie } = redirect;
  if (!target) args.fail("a redirect needs a 'location', a 'prefix' or a 'scheme'");
  if (kind !== 'location' && args.setting.keyword === 'http-response')
    args.fail("a response can only be redirected to a 'location'");
  const write = kind === 'prefix' && target.text === '/' ? () => '' : compileTarget(target);
  return (stream) => {
    const head = stream.request.head as Head;
    let location = write(stream);
    if (kind === 'scheme') location += `://${head.get('host') ?? ''}`;
    if (kind !== 'location') location += keptPath(head, redirect);
    if (location === '' && redirect.switches.has('ignore-empty')) return undefined;
    const fields: [string, string][] = [
      ['content-length', '0'],
      ['location', location],
    ];
    if (!PERMANENT.includes(status)) fields.push(['cache-control', 'no-cache']);
    if (cookie) fields.push(['set-cookie', cookie]);
    return answerLocally(stream, { status, reason: reasonFor(status), fields, body: NO_BODY });
  };
}
