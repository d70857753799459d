import { EventSinks } from '../../state/event-sinks.ts';
import { capture, type Direction } from '../captures.ts';
import { castValue } from '../casts.ts';
import { type Converter, type ConverterTable, converter, observer } from '../definitions.ts';
import { findServer } from '../fetches/proxies.ts';
import { typeOf } from '../value.ts';
import { parseVariable } from '../variables.ts';

const MAX_CONDITIONS = 4;

function captureInto(direction: Direction): Converter {
  return converter('str', 'str', (call) => {
    const slot = call.natural(0);
    return (text, { stream }) => {
      if (stream) capture(stream, direction, slot, text);
      return text;
    };
  });
}

/** The converters that read or change something beyond their sample. */
export const STATE: ConverterTable = {
  'set-var': observer((call) => {
    const conditions = Array.from({ length: MAX_CONDITIONS }, (_, index) => call.stated(index + 1) || []).flat();
    const { set } = parseVariable({ text: call.text(0), place: call.place }, call.site, conditions);
    return (value, context) => set(context, value);
  }),
  'unset-var': observer((call) => {
    const { unset } = parseVariable({ text: call.text(0), place: call.place }, call.site);
    return (_, context) => {
      unset(context);
      return true;
    };
  }),
  'capture-req': captureInto('request'),
  'capture-res': captureInto('response'),
  nbsrv: converter(
    'str',
    'sint',
    ({ site }) =>
      (name) =>
        site.runtime.findBackend(name)?.backend.servers.usable.length,
  ),
  srv_queue: converter(
    'str',
    'sint',
    ({ site }) =>
      (name, { stream }) =>
        findServer(name, stream?.backend ?? site.proxy)?.counters.queued.value,
  ),
  debug: observer((call) => {
    const prefix = call.text(0, '');
    const sink = call.text(1, 'buf0');
    const { byName } = call.site.runtime.unit(EventSinks);
    call.site.loader.defer(() => byName.has(sink) || call.unknown('ring', sink, byName.keys()));
    return (value) => {
      const text = castValue(value, 'str')?.replace(/[^ -~]/g, '.');
      byName.get(sink)?.(`[debug] ${prefix}: type=${typeOf(value)} <${text}>`);
      return true;
    };
  }),
};
