import { quoted } from '../../../config/text.ts';
import { listItems } from '../../../http/framing.ts';
import type { Arguments } from '../../../load/arguments.ts';
import type { Site } from '../../../load/loader.ts';
import { lowerCase } from '../../../sample/bytes.ts';
import { type CheckResult, CheckStatus } from '../../../state/check-state.ts';
import { Health } from '../../../state/server.ts';
import { CheckFailure, type Probe } from '../probe.ts';
import { type CheckResponse, readResponse } from './http-exchange.ts';
import { checkFormat, checkRegex, Expectation, type Rule } from './rules.ts';

/** A backend that has this unit says `http-check disable-on-404`. */
export class DisableOn404 {}

interface Match {
  readonly readsBody?: true;
  test(response: CheckResponse, probe: Probe): boolean;
}

type TextTest = (text: string, probe: Probe) => boolean;

function statusIn(ranges: readonly (readonly number[])[]): Match {
  return { test: ({ head: { status } }) => ranges.some(([low, high = low]) => status >= low && status <= high) };
}

function readStatuses(args: Arguments): Match {
  const text = args.text('status codes');
  if (!/^\d+(-\d+)?(,\d+(-\d+)?)*$/.test(text))
    args.fail(`${quoted(text)} is not a list of status codes, such as 200,300-399`);
  return statusIn(text.split(',').map((range) => range.split('-').map(Number)));
}

const COMPARISONS = {
  str: (text: string, pattern: string) => text === pattern,
  beg: (text: string, pattern: string) => text.startsWith(pattern),
  end: (text: string, pattern: string) => text.endsWith(pattern),
  sub: (text: string, pattern: string) => text.includes(pattern),
};

function readTextTest(
  args: Arguments,
  site: Site,
  method: keyof typeof COMPARISONS | 'reg',
  isFormat: boolean,
  isName = false,
): TextTest {
  const word = args.word('a pattern');
  if (method === 'reg') {
    if (isFormat) args.fail('a regular expression cannot be a log-format string');
    const regex = checkRegex(word, isName);
    return (text) => regex.test(text);
  }
  const write = isFormat ? checkFormat(word, site) : undefined;
  return (text, probe) => {
    const pattern = write?.(probe.context) ?? word.text;
    return COMPARISONS[method](text, isName ? lowerCase(pattern) : pattern);
  };
}

function readHeaderPart(args: Arguments, site: Site, part: 'name' | 'value'): TextTest | undefined {
  const isFormat = args.accept(`${part}-lf`);
  if (!isFormat && !args.accept(part)) return undefined;
  const method = args.accept('-m') ? args.oneOf(['str', 'beg', 'end', 'sub', 'reg']) : 'str';
  return readTextTest(args, site, method, isFormat, part === 'name');
}

function readHeader(args: Arguments, site: Site, split: (value: string) => readonly string[]): Match {
  const name = readHeaderPart(args, site, 'name') ?? args.fail("expected 'name' or 'name-lf'");
  const value = readHeaderPart(args, site, 'value');
  return {
    test: ({ head }, probe) =>
      Array.from({ length: head.count }, (_, index) => index).some(
        (index) =>
          name(lowerCase(head.name(index)), probe) &&
          (!value || split(head.value(index)).some((item) => value(item, probe))),
      ),
  };
}

const inBody = (test: TextTest): Match => ({ readsBody: true, test: ({ body }, probe) => test(body, probe) });

const MATCHES = {
  status: readStatuses,
  rstatus(args, site) {
    const test = readTextTest(args, site, 'reg', false);
    return { test: ({ head }, probe) => test(`${head.status}`, probe) };
  },
  hdr: (args, site) => readHeader(args, site, listItems),
  fhdr: (args, site) => readHeader(args, site, (value) => [value]),
  string: (args, site) => inBody(readTextTest(args, site, 'sub', false)),
  rstring: (args, site) => inBody(readTextTest(args, site, 'reg', false)),
  'string-lf': (args, site) => inBody(readTextTest(args, site, 'sub', true)),
} satisfies Record<string, (args: Arguments, site: Site) => Match>;

function mismatch({ readsBody }: Match, { head, body }: CheckResponse, inverse: boolean): CheckResult {
  if (!readsBody) return { status: CheckStatus.L7STS, code: head.status, info: head.reason };
  const complaint = inverse ? 'HTTP check matched unwanted content' : 'HTTP content check did not match';
  return { status: CheckStatus.L7RSP, info: body ? complaint : 'HTTP content check could not find a response body' };
}

function expectRule(match: Match, expectation: Expectation): Rule {
  const judge = (probe: Probe): { response: CheckResponse; found: boolean } | undefined => {
    const response = readResponse(probe);
    if (!response) return undefined;
    const { proxy, state } = probe.server;
    // A server that is down does not come back by asking for no clients.
    if (response.head.status === 404 && proxy.findUnit(DisableOn404) && state.health !== Health.Stopped) {
      throw new CheckFailure({ status: CheckStatus.L7OKC, code: 404 });
    }
    const found = match.test(response, probe);
    const waits =
      match.readsBody && !response.complete && (!response.body || expectation.waits(response.body.length, found));
    return waits ? undefined : { response, found };
  };
  return {
    kind: 'expect',
    comment: expectation.comment,
    async run(probe) {
      const { inverse, timeoutStatus } = expectation;
      probe.timeoutStatus = timeoutStatus;
      const { response, found } = await probe.receive(() => judge(probe));
      if (found !== inverse && (response.body || !match.readsBody))
        return expectation.success(probe, response.head.status);
      throw expectation.failure(probe, mismatch(match, response, inverse), this.comment);
    },
  };
}

export function readHttpExpect(args: Arguments, site: Site): Rule {
  const expectation = new Expectation().readOptions(args, site);
  const match = MATCHES[expectation.readMatch(args, MATCHES)](args, site);
  return expectRule(match, expectation.readOptions(args, site));
}

export const impliedExpect = (): Rule => expectRule(statusIn([[200, 399]]), new Expectation());
