import { reasonFor } from '../http/statuses.ts';
import type { Arguments } from '../load/arguments.ts';
import { each, keywordTable } from '../load/keywords.ts';
import type { Feature, Site } from '../load/loader.ts';
import type { ReplyMaker } from './answers.ts';
import { ErrorSections, findErrorSection, readErrorFile, requireErrorStatus } from './error-files.ts';
import { compileCustomReply, readReplySpec } from './replies.ts';

/** Pages by status. One without a maker goes back to the built-in page. */
type Pages = [status: number, page: ReplyMaker | undefined][];

const readStatus = (args: Arguments): number => requireErrorStatus(args.integer(), args);

function readFile(args: Arguments, site: Site): [number, ReplyMaker] {
  const status = readStatus(args);
  return [status, readErrorFile(args.word('a file'), status, site)];
}

function readLocation(args: Arguments, status: number): Pages {
  const loggedStatus = readStatus(args);
  const fields = [
    ['cache-control', 'no-cache'],
    ['content-length', '0'],
    ['location', args.text('a URL')],
  ] as const;
  const reply = { status, reason: reasonFor(status), fields, body: Buffer.alloc(0), loggedStatus };
  return [[loggedStatus, () => reply]];
}

const READERS: Record<string, (args: Arguments, site: Site) => Pages> = {
  errorfile: (args, site) => [readFile(args, site)],
  errorloc: (args) => readLocation(args, 302),
  errorloc302: (args) => readLocation(args, 302),
  errorloc303: (args) => readLocation(args, 303),
  errorfiles(args, site) {
    const pages = findErrorSection(args.word("the name of an 'http-errors' section"), site);
    const wanted: number[] = [];
    while (args.more) wanted.push(readStatus(args));
    return [...pages].filter(([status]) => wanted.length === 0 || wanted.includes(status));
  },
  'http-error'(args, site) {
    const phase = site.proxy.isFrontend ? 'frontend-http-request' : 'backend-http-request';
    const spec = readReplySpec(args, site, phase, 0);
    if (spec.status === 0) args.fail("'http-error' needs a 'status'");
    return [[requireErrorStatus(spec.status, args), compileCustomReply(spec, args, site, phase)]];
  },
};

const SECTION_KEYWORDS = keywordTable('http-errors', { files: each('errorfile', readFile) });
const KEYWORDS = keywordTable('proxy', {
  pages: each(Object.keys(READERS), (args, site) => READERS[args.setting.keyword](args, site)),
});

export const errorPages: Feature = {
  keywords: [SECTION_KEYWORDS, KEYWORDS],
  configure(site) {
    for (const section of site.loader.claimSections('http-errors')) {
      site.runtime.unit(ErrorSections).byName.set(section.name, new Map(SECTION_KEYWORDS.read(section, site).files));
    }
  },
  configureProxy(site) {
    const { errorReplies, section } = site.proxy;
    for (const [status, page] of KEYWORDS.read(section, site).pages.flat()) {
      if (page) errorReplies.set(status, page);
      else errorReplies.delete(status);
    }
  },
};
