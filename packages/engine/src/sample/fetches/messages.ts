import type { Channel } from '../../stream/channel.ts';
import type { Direction } from '../captures.ts';
import type { Reader } from '../context.ts';
import { type FetchTable, fetch, plainFetch } from '../definitions.ts';
import { inspection } from '../inspection.ts';
import { requestHead, responseHead } from './heads.ts';
import { repeating } from './occurrences.ts';
import { heldText } from './payload.ts';
import { parameterValues } from './url.ts';

function message(direction: Direction): Reader<Channel> {
  return ({ stream }) => (stream?.[direction].head ? stream[direction] : undefined);
}

function body(direction: Direction): Reader<string> {
  const channelOf = message(direction);
  return (context) => {
    const channel = channelOf(context);
    if (channel?.mayGrow) inspection.wantMore();
    return channel && heldText(channel);
  };
}

function bodyFetches(side: string, direction: Direction): FetchTable {
  const channelOf = message(direction);
  return {
    [`${side}.body`]: plainFetch('bin', body(direction)),
    [`${side}.body_len`]: plainFetch('sint', (context) => channelOf(context)?.held.length),
    [`${side}.body_size`]: plainFetch('sint', (context) => {
      const channel = channelOf(context);
      return channel?.head && Math.max(channel.head.bodyLength, channel.held.length);
    }),
  };
}

const requestVersion = plainFetch('str', (context) => requestHead(context)?.version);
const responseVersion = plainFetch('str', (context) => responseHead(context)?.version);
const isHttp = plainFetch('bool', (context) => (requestHead(context) ? true : undefined));

export const MESSAGES: FetchTable = {
  ...bodyFetches('req', 'request'),
  ...bodyFetches('res', 'response'),
  'req.body_param': fetch('bin', (call) => {
    const [name, read] = [call.text(0, ''), body('request')];
    return repeating((context) => parameterValues(read(context) ?? '', name, /[&;?]/), 0);
  }),
  'req.ver': requestVersion,
  req_ver: requestVersion,
  'res.ver': responseVersion,
  resp_ver: responseVersion,
  'req.proto_http': isHttp,
  req_proto_http: isHttp,
  status: plainFetch('sint', (context) => responseHead(context)?.status),
};
