import type { Word } from '../config/model.ts';
import { quoted } from '../config/text.ts';
import { parseResponseHead } from '../http/head-parser.ts';
import { DEFAULT_REPLIES, type Reply } from '../http/reply.ts';
import { type Arguments, ConfigError, didYouMean } from '../load/arguments.ts';
import { readNamedFile } from '../load/files.ts';
import type { Site } from '../load/loader.ts';
import type { ReplyMaker } from './answers.ts';

/** The `http-errors` sections: pages by status, under each section's name. */
export class ErrorSections {
  readonly byName = new Map<string, Map<number, ReplyMaker>>();
}

export function findErrorSection({ text, place }: Word, { runtime }: Site): Map<number, ReplyMaker> {
  const { byName } = runtime.unit(ErrorSections);
  const pages = byName.get(text);
  if (pages) return pages;
  throw new ConfigError(
    `there is no 'http-errors' section named ${quoted(text)}`,
    place,
    didYouMean(text, byName.keys()),
  );
}

export function requireErrorStatus(status: number, args: Arguments): number {
  if (DEFAULT_REPLIES.has(status)) return status;
  args.fail(
    `the proxy has no error page for status ${status}`,
    `it has them for ${[...DEFAULT_REPLIES.keys()].join(', ')}`,
  );
}

function parseErrorFile(bytes: Buffer, path: Word, { runtime, loader }: Site): Reply {
  const refuse = (reason: string): never => {
    throw new ConfigError(`${quoted(path.text)} ${reason}`, path.place);
  };
  if (bytes.length > runtime.heads.bufferSize) refuse("is larger than 'tune.bufsize'");
  const head = runtime.heads.take();
  const end = parseResponseHead(bytes, 0, bytes.length, head, false);
  const { status, version } = head;
  const reason = end < 0 ? '' : head.reason;
  const fields = Array.from({ length: end < 0 ? 0 : head.count }, (_, index): [string, string] => [
    head.name(index),
    head.value(index),
  ]);
  runtime.heads.release(head);
  if (end < 0 || status < 200) refuse('is not an HTTP response: it needs a status line, headers and an empty line');
  if (fields.some(([name]) => name === 'transfer-encoding')) refuse("may not have a 'Transfer-Encoding'");

  const body = bytes.subarray(end);
  const length = fields.find(([name]) => name === 'content-length');
  if (length && Number(length[1]) !== body.length) {
    loader.warn(
      path.place,
      `${quoted(path.text)} announces ${length[1]} bytes but holds ${body.length}, which are what is sent`,
    );
    length[1] = `${body.length}`;
  }
  return { status, reason, version, fields, body, untilClose: !length && body.length > 0 };
}

/** A file with a whole response. An empty one, such as /dev/null, closes the connection without any. */
export function readErrorFile(path: Word, status: number, site: Site): ReplyMaker {
  const bytes = readNamedFile(site.runtime, path);
  const reply = bytes.length === 0 ? undefined : { ...parseErrorFile(bytes, path, site), loggedStatus: status };
  return () => reply;
}
