import type { Arguments } from '../load/arguments.ts';
import { keywordTable, last } from '../load/keywords.ts';
import type { Feature } from '../load/loader.ts';
import { Outcome } from '../state/stages.ts';
import { RetryOn } from './backend.ts';

const STATUSES = ['401', '403', '404', '408', '425', '500', '501', '502', '503', '504'];

const FAILURES: Readonly<Record<string, number>> = {
  none: 0,
  'conn-failure': RetryOn.ConnectFailure,
  'empty-response': RetryOn.EmptyResponse,
  'junk-response': RetryOn.JunkResponse,
  'response-timeout': RetryOn.ResponseTimeout,
  // The engine sends no early data, so none is ever rejected.
  '0rtt-rejected': 0,
};

const ALL_RETRYABLE = [...Object.keys(FAILURES), '500', '502', '503', '504'];

function readEvents(args: Arguments): string[] {
  const events: string[] = [];
  do events.push(args.oneOf([...Object.keys(FAILURES), ...STATUSES, 'all-retryable-errors']));
  while (args.more);
  return events.flatMap((event) => (event === 'all-retryable-errors' ? ALL_RETRYABLE : event));
}

const settings = keywordTable('proxy', {
  retries: last('retries', (args) => args.integer(), 3),
  events: last('retry-on', readEvents, ['conn-failure']),
  redispatch: last('option redispatch', (args) => (args.more ? args.integer(-(2 ** 31)) : -1), 0),
  reuse: last('http-reuse', (args) => args.oneOf(['never', 'safe', 'aggressive', 'always']), 'safe' as const),
});

export const retries: Feature = {
  keywords: [settings],
  configureProxy(site) {
    const { backend, section, stages, mode } = site.proxy;
    const values = settings.read(section, site);
    const statuses = new Set(values.events.map(Number).filter(Number.isInteger));
    backend.retries = values.retries;
    backend.redispatch = values.redispatch;
    backend.reuse = values.reuse;
    backend.retryOn = values.events.reduce((bits, event) => bits | (FAILURES[event] ?? RetryOn.Status), 0);
    if (statuses.size === 0 || mode !== 'http') return;
    stages.inspectResponse.push(({ status, dispatch }) =>
      statuses.has(status) && dispatch?.retry(RetryOn.Status) ? Outcome.Stop : Outcome.Next,
    );
  },
};
