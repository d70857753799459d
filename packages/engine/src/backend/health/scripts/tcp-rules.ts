import type { Word } from '../../../config/model.ts';
import { quoted } from '../../../config/text.ts';
import { type Arguments, ConfigError } from '../../../load/arguments.ts';
import type { Site } from '../../../load/loader.ts';
import { fromHex, toHex } from '../../../sample/bytes.ts';
import { CheckStatus } from '../../../state/check-state.ts';
import type { CheckConnection } from '../connection.ts';
import type { Probe, Script } from '../probe.ts';
import { COMMON_RULES, checkFormat, checkRegex, Expectation, type Rule, type RuleReaders, scriptOf } from './rules.ts';

type Bytes = (word: Word, site: Site) => (probe: Probe) => string;

const literal: Bytes =
  ({ text }) =>
  () =>
    text;

const hexadecimal: Bytes = ({ text, place }) => {
  const bytes = fromHex(text);
  if (bytes === undefined) throw new ConfigError(`${quoted(text)} is not an even number of hexadecimal digits`, place);
  return () => bytes;
};

const formatted: Bytes = (word, site) => {
  const write = checkFormat(word, site);
  return ({ context }) => write(context);
};

const formattedHexadecimal: Bytes = (word, site) => {
  const write = formatted(word, site);
  return (probe) => fromHex(write(probe)) ?? '';
};

function sending(compile: Bytes): RuleReaders[string] {
  return (args, site) => {
    const bytesOf = compile(args.word('what to send'), site);
    return {
      kind: 'send',
      summary: 'send',
      comment: args.accept('comment') ? args.text('a comment') : undefined,
      async run(probe) {
        probe.send(bytesOf(probe));
        return { status: CheckStatus.L7OK };
      },
    };
  };
}

type Matcher = (word: Word, site: Site) => (probe: Probe) => boolean;

const containing =
  (compile: Bytes): Matcher =>
  (word, site) => {
    const bytesOf = compile(word, site);
    return (probe) => probe.input.includes(bytesOf(probe));
  };

const matching =
  (spell: (input: string) => string): Matcher =>
  (word) => {
    const regex = checkRegex(word);
    return ({ input }) => regex.test(spell(input));
  };

/** With each, what messages call it. */
const MATCHES = {
  string: [containing(literal), 'string'],
  binary: [containing(hexadecimal), 'binary'],
  rstring: [matching(String), 'regex'],
  rbinary: [matching(toHex), 'binary regex'],
  'string-lf': [containing(formatted), 'log-format string'],
  'binary-lf': [containing(formattedHexadecimal), 'log-format binary'],
} as const;

/** Lets the rules' samples see what the server has sent. */
function showInput({ context: { response }, input, exhausted }: Probe): void {
  response.held.clear();
  response.held.appendText(input);
  response.ended = exhausted;
}

function readExpect(args: Arguments, site: Site): Rule {
  const expectation = new Expectation().readOptions(args, site);
  const name = expectation.readMatch(args, MATCHES);
  const [compile, noun] = MATCHES[name];
  const pattern = args.word('a pattern');
  const finds = compile(pattern, site);
  const { inverse, comment } = expectation.readOptions(args, site);
  const content = name === 'string' ? `'${pattern.text}'` : `(${noun})`;
  const mismatch = `${inverse ? 'matched unwanted' : 'did not match'} content ${content}`;
  return {
    kind: 'expect',
    summary: name === 'string' || name === 'binary' ? `expect ${noun} '${pattern.text}'` : `expect ${noun}`,
    comment,
    async run(probe, step) {
      probe.timeoutStatus = expectation.timeoutStatus;
      const found = await probe.receive((input, exhausted) => {
        showInput(probe);
        const found = input !== '' && finds(probe);
        return !exhausted && (input === '' || expectation.waits(input.length, found)) ? undefined : found;
      });
      if (probe.input && found !== inverse) return expectation.success(probe);
      const info = `TCPCHK ${probe.input ? mismatch : 'got an empty response'} at step ${step}`;
      throw expectation.failure(probe, { status: CheckStatus.L7RSP, info }, this.comment);
    },
  };
}

export const TCP_RULES: RuleReaders = {
  ...COMMON_RULES,
  send: sending(literal),
  'send-binary': sending(hexadecimal),
  'send-lf': sending(formatted),
  'send-binary-lf': sending(formattedHexadecimal),
  expect: readExpect,
};

function whereabouts({ summary, comment }: Rule, step: number): string {
  if (step === 0) return ' at initial connection step of tcp-check';
  return ` at step ${step} of tcp-check (${summary})${comment ? ` comment: '${comment}'` : ''}`;
}

export function tcpScript(rules: readonly Rule[], implied: CheckConnection): Script {
  const { connections, run } = scriptOf(rules, implied, whereabouts);
  if (rules.length === 0) return { connections, run };
  return {
    connections,
    async run(probe) {
      const result = await run(probe);
      return { ...result, info: result.info ?? '(tcp-check)' };
    },
  };
}
