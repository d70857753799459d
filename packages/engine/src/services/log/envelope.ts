import { clock } from '../../io/clock.ts';

export const ENVELOPES = ['local', 'rfc3164', 'rfc5424', 'priority', 'short', 'timed', 'iso', 'raw'] as const;
export type Envelope = (typeof ENVELOPES)[number];

/** Who is logging. `host` is empty unless `log-send-hostname` is set. */
export interface Sender {
  readonly facility: number;
  readonly host: string;
  readonly tag: string;
}

export type Header = (level: number, structuredData: string | undefined) => string;

const pad = (value: number, width = 2): string => String(value).padStart(width, '0');

/** Formats the current second only once. */
function perSecond<T>(format: (date: Date) => T): () => T {
  let second = -1;
  let cached: T;
  return () => {
    const now = Math.floor(clock.date() / 1000);
    if (now !== second) [second, cached] = [now, format(new Date(now * 1000))];
    return cached;
  };
}

const timeOf = (date: Date): string => date.toTimeString().slice(0, 8);

const bsdDate = perSecond(
  (date) => `${date.toString().slice(4, 7)} ${String(date.getDate()).padStart(2)} ${timeOf(date)}`,
);

const isoParts = perSecond((date) => {
  const east = -date.getTimezoneOffset();
  const zone = `${east < 0 ? '-' : '+'}${pad(Math.floor(Math.abs(east) / 60))}:${pad(Math.abs(east) % 60)}`;
  return [`${date.getFullYear()}-${pad(date.getMonth() + 1)}-${pad(date.getDate())}T${timeOf(date)}`, zone];
});

function isoDate(): string {
  const [dateTime, zone] = isoParts();
  return `${dateTime}.${pad(clock.date() % 1000, 3)}000${zone}`;
}

/** What goes in front of each message. */
export function compileHeader(envelope: Envelope, { facility, host, tag }: Sender): Header {
  const priority = (level: number): string => `<${facility * 8 + level}>`;
  const program = `${tag}[${process.pid}]: `;
  const headers: Record<Envelope, Header> = {
    local: (level) => `${priority(level)}${bsdDate()} ${host && `${host} `}${program}`,
    rfc3164: (level) => `${priority(level)}${bsdDate()} ${host || 'localhost'} ${program}`,
    rfc5424: (level, data) => `${priority(level)}1 ${isoDate()} ${host || '-'} ${tag} ${process.pid} - ${data || '-'} `,
    priority,
    short: (level) => `<${level}>`,
    timed: (level) => `<${level}>${isoDate()} `,
    iso: () => `${isoDate()} `,
    raw: () => '',
  };
  return headers[envelope];
}
