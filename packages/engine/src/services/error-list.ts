import { clock } from '../io/clock.ts';
import type { Feature } from '../load/loader.ts';
import { type InvalidMessage, InvalidMessages } from '../state/invalid-messages.ts';
import type { Proxy } from '../state/proxy.ts';
import type { Runtime } from '../state/runtime.ts';
import type { Procedure } from '../state/threads.ts';
import type { Command } from './cli/command.ts';
import { proxyFilter } from './stats/commands.ts';
import { formatDate } from './stream-list.ts';

const SIDES = ['request', 'response'] as const;
const LINE_WIDTH = 70;
const ESCAPES: Readonly<Record<string, string>> = {
  '\t': '\\t',
  '\n': '\\n',
  '\r': '\\r',
  '\x1b': '\\e',
  '\\': '\\\\',
};

function spell(byte: string): string {
  const hex = (): string => byte.charCodeAt(0).toString(16).toUpperCase().padStart(2, '0');
  return ESCAPES[byte] ?? (byte >= ' ' && byte <= '~' ? byte : `\\x${hex()}`);
}

/** Each line starts with its offset, and with a `+` if it goes on from the one before. No byte is left to a terminal. */
function* dump(text: string): Generator<string> {
  for (let at = 0; at < text.length; ) {
    const prefix = `  ${String(at).padStart(5, '0')}${at === 0 || text[at - 1] === '\n' ? ' ' : '+'} `;
    let line = '';
    do line += spell(text[at++]);
    while (at < text.length && text[at - 1] !== '\n' && line.length + spell(text[at]).length <= LINE_WIDTH);
    yield `${prefix}${line}\n`;
  }
}

function* describe(proxy: Proxy, message: InvalidMessage): Generator<string> {
  const { side, text } = message;
  const { runtime } = proxy;
  const backend = runtime.findBackend(message.backend);
  const named = (kind: string, part: { name: string; id: number } | undefined): string =>
    `${kind} ${part?.name ?? '<NONE>'} (#${part?.id ?? -1})`;
  const ends = [named('frontend', runtime.findFrontend(message.frontend)), named('backend', backend)];
  const [own, other] = side === 'request' ? ends : ends.reverse();
  const room = runtime.heads.bufferSize;
  yield ` \n[${formatDate(message.date)}] ${own}: invalid ${side}\n`;
  yield `  ${other}, ${named('server', backend?.findServer(message.server))}, event #${message.event}, src ${message.source}\n`;
  yield `  buffer starts at 0 (including 0 out), ${room - text.length} free,\n`;
  yield `  len ${text.length}, wraps at ${room}, error at position ${message.position}\n  \n`;
  yield* dump(text);
}

/** Gathers each proxy's last invalid messages from the threads that saw them. */
class ErrorList {
  readonly gather: Procedure<undefined, [proxyId: number, message: InvalidMessage][]>;

  constructor({ threads, proxies }: Runtime) {
    this.gather = threads.define('errors.gather', () =>
      proxies.flatMap((proxy) =>
        Object.values(proxy.findUnit(InvalidMessages)?.last ?? {}).map((message): [number, InvalidMessage] => [
          proxy.id,
          message,
        ]),
      ),
    );
  }
}

const showErrors: Command = {
  name: 'show errors',
  usage: '[<proxy>] [request|response]',
  help: 'show the last invalid request and response of each proxy',
  level: 'operator',
  async run({ runtime, args: [name = '-1', onlySide] }) {
    const proxies = runtime.proxies.filter(proxyFilter(runtime, name));
    const sides = SIDES.filter((side) => onlySide !== (side === 'request' ? 'response' : 'request'));
    const found = (await runtime.unit(ErrorList).gather.everywhere(undefined)).flat();
    found.sort(([, one], [, other]) => other.event - one.event);
    const reports = proxies.flatMap((proxy) =>
      sides.flatMap((side) => {
        const latest = found.find(([id, message]) => id === proxy.id && message.side === side);
        return latest ? [...describe(proxy, latest[1])] : [];
      }),
    );
    return [`Total events captured on [${formatDate(clock.date())}] : ${runtime.invalidMessages.value}\n`, ...reports];
  },
};

export const errorList: Feature = {
  keywords: [],
  commands: [showErrors],
  configure({ runtime }) {
    runtime.unit(ErrorList);
  },
};
