// The syntax that `return`, `deny`, `tarpit` and `http-error` share.
import type { Word } from '../config/model.ts';
import { isToken } from '../http/head-parser.ts';
import type { Reply } from '../http/reply.ts';
import { reasonFor } from '../http/statuses.ts';
import type { Arguments } from '../load/arguments.ts';
import { readNamedFile } from '../load/files.ts';
import type { Site } from '../load/loader.ts';
import { lowerCase, toBuffer } from '../sample/bytes.ts';
import type { Phase } from '../sample/context.ts';
import { compileText, type TextWriter } from '../sample/format.ts';
import type { Stream } from '../stream/stream.ts';
import { errorPage, type ReplyMaker } from './answers.ts';
import { findErrorSection, readErrorFile, requireErrorStatus } from './error-files.ts';

const SOURCES = ['default-errorfiles', 'errorfile', 'errorfiles', 'file', 'lf-file', 'string', 'lf-string'] as const;
const NO_BODY = Buffer.alloc(0);

export interface ReplySpec {
  status: number;
  contentType?: string;
  source?: (typeof SOURCES)[number];
  /** What follows the source. */
  word?: Word;
  readonly headers: [name: string, value: TextWriter][];
}

export function readHeaderName(args: Arguments): string {
  const name = args.text("a header's name");
  return isToken(name) ? lowerCase(name) : args.fail("a header's name may not hold spaces, colons or other separators");
}

export function readReplySpec(args: Arguments, site: Site, phase: Phase, status: number): ReplySpec {
  const spec: ReplySpec = { status, headers: [] };
  while (!args.atCondition) {
    const option = args.oneOf(['status', 'deny_status', 'content-type', 'hdr', ...SOURCES]);
    if (option === 'status' || option === 'deny_status') spec.status = args.integer(200, 599);
    else if (option === 'content-type') spec.contentType = args.text('a content type');
    else if (option === 'hdr')
      spec.headers.push([readHeaderName(args), compileText(args.word('a value'), site, phase)]);
    else if (spec.source) args.fail(`'${option}' and '${spec.source}' exclude each other`);
    else
      [spec.source, spec.word] = [
        option,
        option === 'default-errorfiles' ? undefined : args.word(`a value after '${option}'`),
      ];
  }
  return spec;
}

function compileBody(
  { source, word, contentType }: ReplySpec,
  args: Arguments,
  site: Site,
  phase: Phase,
): (stream: Stream) => Buffer {
  if (!word) return () => NO_BODY;
  const text = source?.endsWith('file') ? readNamedFile(site.runtime, word).toString('latin1') : word.text;
  if (text !== '' && !contentType) args.fail("a reply with a body needs a 'content-type'");
  if (text.length > site.runtime.heads.bufferSize) args.fail("the reply is larger than 'tune.bufsize'");
  const body = toBuffer(text);
  if (!source?.startsWith('lf-')) return () => body;
  const write = compileText({ text, place: word.place }, site, phase);
  return (stream) => toBuffer(write(stream));
}

function compileOwnReply(spec: ReplySpec, args: Arguments, site: Site, phase: Phase): ReplyMaker {
  const { status, contentType } = spec;
  const reason = reasonFor(status);
  const bodyOf = compileBody(spec, args, site, phase);
  const headers = spec.headers.filter(
    ([name]) => !['content-length', 'transfer-encoding', 'content-type'].includes(name),
  );
  if (headers.length < spec.headers.length)
    site.loader.warn(args.place, "'hdr' cannot set a reply's length, encoding or type");
  const make = (stream: Stream): Reply => {
    const body = bodyOf(stream);
    const fields = headers
      .map(([name, write]): [string, string] => [name, write(stream)])
      .filter(([, value]) => value !== '');
    if (status !== 204 && status !== 304) fields.push(['content-length', `${body.length}`]);
    if (contentType && spec.word?.text) fields.push(['content-type', contentType]);
    return { status, reason, fields, body };
  };
  if (headers.length > 0 || spec.source?.startsWith('lf-')) return make;
  let fixed: Reply | undefined;
  return (stream) => {
    fixed ??= make(stream);
    return fixed;
  };
}

/** Nothing if the reply is whatever page the proxy has for the status. */
export function compileCustomReply(spec: ReplySpec, args: Arguments, site: Site, phase: Phase): ReplyMaker | undefined {
  const { source, word, status } = spec;
  if (!source?.includes('errorfile')) return compileOwnReply(spec, args, site, phase);
  requireErrorStatus(status, args);
  if (spec.headers.length > 0 || spec.contentType)
    site.loader.warn(args.place, `'${source}' takes no 'hdr' or 'content-type'`);
  if (!word) return undefined;
  return source === 'errorfile' ? readErrorFile(word, status, site) : findErrorSection(word, site).get(status);
}

export function compileReply(args: Arguments, site: Site, phase: Phase, defaultStatus: number): ReplyMaker {
  const spec = readReplySpec(args, site, phase, defaultStatus);
  return compileCustomReply(spec, args, site, phase) ?? errorPage(spec.status);
}

/** With no arguments, or with `deny_status` alone, a denial uses the proxy's own page. */
export function compileDenial(args: Arguments, site: Site, phase: Phase, defaultStatus: number): ReplyMaker {
  const status = args.accept('deny_status') ? args.integer(200, 599) : defaultStatus;
  return args.atCondition ? errorPage(requireErrorStatus(status, args)) : compileReply(args, site, phase, status);
}
