import { isoOfLogDate } from './dates.ts';
import type { LogRecord } from './record.ts';

/** Messages say what they are at their start. Looking no further also bounds what a pattern can cost. */
const HEAD_LENGTH = 400;
const SERVER = String.raw`(?<backend>[^\s/]+)/(?<server>[^\s/]+)`;
const DATE = String.raw`(?<time>\d\d/\w{3}/\d{4}(?::\d\d){3}\.\d{3})`;

/** How the process itself heads what it writes to standard error, with a date before 2.5. */
const PROCESS_HEAD = /^\[(NOTICE|WARNING|ALERT|DIAG)\] +(?:\d+\/\d+ )?\(\d+\) : /;

const EVENTS: readonly [kind: string, pattern: RegExp][] = [
  ['server_state', new RegExp(`^(?:Backup )?Server ${SERVER} is (?:going )?(?<state>UP|DOWN|DRAIN)`)],
  ['server_change', new RegExp(`^(?:(?:Backup )?Server ${SERVER}[ :])`)],
  ['server_change', new RegExp(`^${SERVER} changed its `)],
  ['health_check', new RegExp(`^(?:Health|Agent) check for (?:backup )?server ${SERVER} (?<result>[a-z]+)`)],
  ['no_server', /^(?:backend|proxy|listener) '?(?<backend>[^\s']+)'? has no server available/],
  ['proxy_state', /^Proxy (?<proxy>\S+) (?<state>started|stopped)/],
  ['proxy_state', /^(?<state>Stopping|Pausing|Paused|Resumed|Enabling) (?:proxy|frontend|backend) (?<proxy>\S*[^\s.])/],
  ['limit', /^Proxy (?<proxy>\S+) reached /],
  [
    'connection_error',
    new RegExp(
      String.raw`^(?<client_ip>\S+):(?<client_port>\d+) \[${DATE}\] (?<frontend>[^\s/]+)/(?<bind>\S+): (?<reason>.+)`,
    ),
  ],
];

/** Reads one of HAProxy's own messages that are not traffic records. */
export function readEvent(text: string): LogRecord | undefined {
  const process = PROCESS_HEAD.exec(text);
  const message = text.slice(process?.[0].length).trimEnd();
  const level = process ? { level: process[1].toLowerCase() } : {};
  const head = message.slice(0, HEAD_LENGTH);
  for (const [event, pattern] of EVENTS) {
    const details = pattern.exec(head)?.groups;
    if (!details) continue;
    const record: LogRecord = { event, ...details, ...level, message };
    if (details.client_port) record.client_port = Number(details.client_port);
    if (details.time) record.time = isoOfLogDate(details.time);
    return record;
  }
  return process ? { event: 'process', ...level, message } : undefined;
}

/** Whether a message that nothing recognised is a sentence, rather than a record in a format that we lack. */
export function looksLikeSentence(text: string): boolean {
  return /^(?:[A-Za-z][a-z'-]*[:,]? ){2}\S|^[A-Z][a-z]+ [a-z]+\.?$/.test(text.slice(0, HEAD_LENGTH));
}
