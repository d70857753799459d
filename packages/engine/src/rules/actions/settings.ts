// The actions that change how a session or a stream is treated from here on.

import { SocketAddress } from '../../io/address.ts';
import { NEVER } from '../../io/clock.ts';
import { needNativeDriver } from '../../io/config-addresses.ts';
import { IpAddress } from '../../io/ip.ts';
import { socketOptions } from '../../io/socket-options.ts';
import type { SocketOption } from '../../io/transport.ts';
import type { Reader, SampleContext } from '../../sample/context.ts';
import { low32 } from '../../sample/integers.ts';
import type { Integer } from '../../sample/value.ts';
import { LOG_LEVELS } from '../../state/logger.ts';
import { wish } from '../../state/wishes.ts';
import type { Stream } from '../../stream/stream.ts';
import {
  type Action,
  action,
  BEFORE_REPLY,
  CONNECTION,
  CONTENT,
  ON_STREAM,
  type Perform,
  REQUEST,
  type RuleLine,
  streamAction,
  TCP_REQUEST,
} from '../action.ts';

const ANY_ADDRESS = IpAddress.v4(0);

function addressSetter(
  name: string,
  end: 'source' | 'destination',
  compile: (line: RuleLine) => (old: SocketAddress, context: SampleContext) => SocketAddress | undefined,
): Action {
  return action(name, [...TCP_REQUEST, REQUEST], (line) => {
    const change = compile(line);
    const changesPeer = end === 'source' && line.ruleSet === CONNECTION;
    return (context) => {
      const address = change(context[end], context);
      if (!address) return;
      context[end] = address;
      if (changesPeer) context.session.peer = address;
    };
  });
}

function addressSetters(name: string, end: 'source' | 'destination'): Action[] {
  return [
    addressSetter(name, end, (line) => {
      const read = line.expression('addr');
      return ({ port }, context) => {
        const ip = read(context);
        return ip && new SocketAddress(ip, port);
      };
    }),
    addressSetter(`${name}-port`, end, (line) => {
      const read = line.expression('sint');
      return ({ ip = ANY_ADDRESS }, context) => {
        const port = read(context);
        return port === undefined ? undefined : new SocketAddress(ip, low32(port) & 0xffff);
      };
    }),
  ];
}

function priority(name: string, field: 'priorityClass' | 'priorityOffset', limit: number): Action {
  return streamAction(name, [CONTENT, REQUEST], (line) => {
    const read = line.expression('sint');
    return (stream) => {
      const value = read(stream);
      if (value !== undefined) wish(stream, { [field]: Math.max(-limit, Math.min(limit, Number(value))) });
    };
  });
}

function compileTimeout(line: RuleLine): Perform<Stream> {
  const { args, site } = line;
  if (!site.proxy.isBackend) args.fail("'set-timeout' belongs in a backend");
  const field = args.oneOf(['server', 'tunnel']) === 'server' ? 'serverTimeout' : 'tunnelTimeout';
  const fixed = /^\d/.test(args.peek() ?? '') ? args.time() : undefined;
  const read: Reader<Integer> = fixed === undefined ? line.expression('sint') : () => fixed;
  return (stream) => {
    const time = Number(read(stream));
    if (time >= 0) stream[field] = time || NEVER;
  };
}

function packetMarking(name: string, optionsFor: (value: number) => SocketOption[]): Action {
  return action(name, BEFORE_REPLY, ({ args, site }) => {
    const text = args.text('a number');
    if (!/^(?:\d+|0x[\da-f]+)$/i.test(text)) args.fail(`'${name}' expects a decimal or hexadecimal number`);
    const options = optionsFor(Number(text) | 0);
    needNativeDriver(name, args.setting.place, site);
    return ({ session }) => {
      for (const option of options) session.transport.setOption?.(option);
    };
  });
}

export const SETTING_ACTIONS: Action[] = [
  packetMarking('set-tos', (value) => socketOptions({ typeOfService: value, trafficClass: value })),
  packetMarking('set-mark', (mark) => socketOptions({ mark })),
  ...addressSetters('set-src', 'source'),
  ...addressSetters('set-dst', 'destination'),
  priority('set-priority-class', 'priorityClass', 2047),
  priority('set-priority-offset', 'priorityOffset', 524287),
  streamAction('set-timeout', [REQUEST], compileTimeout),
  streamAction('disable-l7-retry', [REQUEST], () => (stream) => wish(stream, { noL7Retry: true })),
  streamAction('set-log-level', ON_STREAM, ({ args }) => {
    const name = args.oneOf(['silent', ...LOG_LEVELS]);
    const level = name === 'silent' ? name : LOG_LEVELS.indexOf(name);
    return (stream) => {
      stream.logLevel = level;
    };
  }),
  streamAction('set-nice', ON_STREAM, ({ args, site }) => {
    args.integer(-(2 ** 31));
    site.loader.notice(args.setting.place, "'set-nice' has no meaning here: the engine serves events in their order");
    return () => undefined;
  }),
];
