// The lines that open a connection: a hello of three from the side that dialled, and a status from the other.

export enum Status {
  Accepted = 200,
  TryAgain = 300,
  ProtocolError = 501,
  BadVersion = 502,
  /** The hello was meant for another peer. */
  WrongName = 503,
  UnknownPeer = 504,
}

const PROTOCOL = 'HAProxyS';
const MAX_GREETING_BYTES = 4096;

/** 2.0 has no timed updates. */
export type Version = '2.0' | '2.1';

export interface Greeting {
  readonly status: Status;
  /** How many bytes it took. Messages may follow at once. */
  readonly length: number;
}

export interface Hello extends Greeting {
  readonly sender: string;
  readonly version: Version;
}

export function helloText(version: Version, receiver: string, sender: string): string {
  return `${PROTOCOL} ${version}\n${receiver}\n${sender} ${process.pid} 1\n`;
}

/** Up to `count` whole lines from the start of `text`. */
function firstLines(text: string, count: number): { lines: string[]; length: number } {
  const lines = text
    .slice(0, MAX_GREETING_BYTES)
    .split('\n', count + 1)
    .slice(0, -1);
  return { lines: lines.map((line) => line.replace(/\r$/, '')), length: lines.join('\n').length + 1 };
}

/** Undefined while more must come. Like HAProxy, it refuses at the first line that is wrong. */
export function readHello(text: string, ownName: string, isPeer: (name: string) => boolean): Hello | undefined {
  const { lines, length } = firstLines(text, 3);
  const [protocol, receiver, origin] = lines;
  const refusal = (status: Status): Hello => ({ status, length: 0, sender: '', version: '2.1' });
  if (lines.length > 0 && !protocol.startsWith(`${PROTOCOL} `)) return refusal(Status.ProtocolError);
  const version = protocol?.slice(PROTOCOL.length + 1);
  if (lines.length > 0 && version !== '2.0' && version !== '2.1') return refusal(Status.BadVersion);
  if (lines.length > 1 && receiver !== ownName) return refusal(Status.WrongName);
  if (lines.length < 3) return text.length < MAX_GREETING_BYTES ? undefined : refusal(Status.ProtocolError);
  if (!origin.includes(' ')) return refusal(Status.ProtocolError);
  const [sender] = origin.split(' ', 1);
  return isPeer(sender)
    ? { status: Status.Accepted, length, sender, version: version as Version }
    : refusal(Status.UnknownPeer);
}

/** Undefined while more must come. */
export function readStatus(text: string): Greeting | undefined {
  const { lines, length } = firstLines(text, 1);
  if (lines.length === 0 && text.length < MAX_GREETING_BYTES) return undefined;
  const status = Number(lines[0]);
  return { status: status in Status ? status : Status.ProtocolError, length };
}
