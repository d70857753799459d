import { clock, NEVER } from '../io/clock.ts';
import type { Feature } from '../load/loader.ts';
import type { Runtime } from '../state/runtime.ts';
import { Cause } from '../state/termination.ts';
import type { Procedure } from '../state/threads.ts';
import type { Channel } from '../stream/channel.ts';
import type { Stream } from '../stream/stream.ts';
import { type Command, Refusal } from './cli/command.ts';

/** Stands where HAProxy shows a pointer, and looks like one to the scripts that read it. */ import { pointerText } from './pointers.ts';

const handleOf = (stream: Stream): string => pointerText(stream.id);

/** The two largest units, as in `1m05s` without the zero. */
export function formatAge(milliseconds: number): string {
  const seconds = Math.max(0, Math.floor(milliseconds / 1000));
  const parts = [
    [Math.floor(seconds / 86400), 'd'],
    [Math.floor(seconds / 3600) % 24, 'h'],
    [Math.floor(seconds / 60) % 60, 'm'],
    [seconds % 60, 's'],
  ];
  const shown = parts.filter(([count]) => count !== 0).slice(0, 2);
  return shown.flat().join('') || '0s';
}

function origin({ session, source }: Stream): { protocol: string; source: string } {
  const { ip, port } = source;
  if (!ip) return { protocol: 'unix_stream', source: `unix:${session.listener.id}` };
  return { protocol: `tcpv${ip.family}`, source: `${ip}:${port}` };
}

function summary(stream: Stream): string {
  const { protocol, source } = origin(stream);
  const { deadline } = stream.timer;
  const channel = ({ held }: Channel): string => `f=000000h,i=${held.length},an=00h,rx=,wx=,ax=`;
  const backend = stream.routed ? stream.backend.name : '<NONE>';
  return (
    `${handleOf(stream)}: proto=${protocol} src=${source} fe=${stream.frontend.name} be=${backend} ` +
    `srv=${stream.server?.name ?? '<none>'} ts=00 epoch=0 age=${formatAge(stream.times.total)} calls=1 rate=0 ` +
    `cpu=0 lat=0 rq[${channel(stream.request)}] rp[${channel(stream.response)}] ` +
    `exp=${deadline === NEVER ? '' : formatAge(deadline - clock.now)} rc=${stream.dispatch?.retries ?? 0} c_exp=\n`
  );
}

/** In local time, as in `21/Dec/2026:15:38:01.287`. */
export function formatDate(milliseconds: number): string {
  const date = new Date(milliseconds);
  const [, month, day, year, time] = date.toString().split(' ');
  return `${day}/${month}/${year}:${time}.${String(date.getMilliseconds()).padStart(3, '0')}`;
}

function details(stream: Stream): string {
  const { frontend, backend, server, session, dispatch, request, response } = stream;
  const { listener } = session;
  const { protocol, source } = origin(stream);
  const address = (known: object | undefined): string => (known ? ` addr=${known}` : '');
  const channel = (name: string, { size, held, ended, paused }: Channel): string =>
    `  ${name}=${handleOf(stream)} (total=${size} held=${held.length} ended=${+ended} paused=${+paused})`;
  const lines = [
    `${handleOf(stream)}: [${formatDate(clock.date(stream.times.acceptedAt))}000] id=${stream.id} proto=${protocol} source=${source}`,
    `  state=${stream.progress}, conn_retries=${dispatch?.retries ?? 0}, thread=${stream.runtime.threads.id + 1}`,
    `  frontend=${frontend.name} (id=${frontend.id} mode=${frontend.mode}), ` +
      `listener=${listener.name || '?'} (id=${listener.id})${address(stream.destination)}`,
    stream.routed
      ? `  backend=${backend.name} (id=${backend.id} mode=${backend.mode})${address(dispatch?.transport?.localAddress())}`
      : '  backend=<NONE> (id=-1 mode=-)',
    server ? `  server=${server.name} (id=${server.id})${address(dispatch?.address)}` : '  server=<NONE> (id=-1)',
    `  task=${handleOf(stream)} (age=${formatAge(stream.times.total)})`,
    ...(request.head ? [`  txn=${handleOf(stream)} meth=${request.head.method} status=${stream.status}`] : []),
    channel('req', request),
    channel('res', response),
  ];
  return `${lines.join('\n')}\n`;
}

/** Shows and ends streams, in whichever thread they run. */
class StreamList {
  readonly describe: Procedure<string | undefined, [id: number, text: string][]>;
  readonly kill: Procedure<string, boolean>;

  constructor({ threads, streams }: Runtime) {
    const matching = (handle: string): Stream[] => streams.list().filter((stream) => handleOf(stream) === handle);
    this.describe = threads.define('streams.describe', (handle) => {
      const chosen = handle === undefined || handle === 'all' ? streams.list() : matching(handle);
      return chosen.map((stream) => [stream.id, handle === undefined ? summary(stream) : details(stream)]);
    });
    this.kill = threads.define('streams.kill', (handle) => {
      const [stream] = matching(handle);
      if (stream) stream.kill(Cause.Killed);
      return stream !== undefined;
    });
  }
}

const commands: Command[] = [
  {
    name: 'show sess',
    usage: '[id|all]',
    help: 'list the streams, or show one or all in full',
    level: 'operator',
    async run({ runtime, args: [handle] }) {
      const found = (await runtime.unit(StreamList).describe.everywhere(handle)).flat();
      if (found.length === 0) return 'Session not found.\n';
      return found.sort(([one], [other]) => one - other).map(([, text]) => text);
    },
  },
  {
    name: 'shutdown session',
    usage: '<id>',
    help: 'end one stream',
    level: 'admin',
    async run({ runtime, args: [handle] }) {
      if (handle === undefined) throw new Refusal("Session pointer expected (use 'show sess').");
      const killed = await runtime.unit(StreamList).kill.everywhere(handle);
      if (!killed.includes(true)) throw new Refusal("No such session (use 'show sess').");
    },
  },
];

export const streamList: Feature = {
  keywords: [],
  commands,
  configure({ runtime }) {
    runtime.unit(StreamList);
  },
};
