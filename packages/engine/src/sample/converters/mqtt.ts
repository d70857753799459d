// The first packet in each direction of MQTT 3.1, 3.1.1 and 5.0.
import { ByteReader, readWhole } from '../byte-reader.ts';
import { type ConverterTable, converter, plainConverter } from '../definitions.ts';
import { inspection } from '../inspection.ts';

const CONNECT = 1;
const CONNACK = 2;
const VERSION_5 = 5;
const WILL = 0x04;
const PASSWORD = 0x40;
const USERNAME = 0x80;
const USER_PROPERTY = 38;
const PROTOCOLS = ['MQIsdp 3', 'MQTT 4', 'MQTT 5'];
const PACKET_TYPES: Record<string, number> = { connect: CONNECT, 1: CONNECT, connack: CONNACK, 2: CONNACK };

/** By name, or by a property's number. */
type Fields = Record<string, string | number>;

const numbersOf = (size: number, ids: number[]): Fields => Object.fromEntries(ids.map((id) => [id, size]));
/** The size of each property that is a number. The others are strings. */
const NUMBER_PROPERTIES = {
  ...numbersOf(1, [1, 23, 25, 36, 37, 40, 41, 42]),
  ...numbersOf(2, [19, 33, 34]),
  ...numbersOf(4, [2, 17, 24, 39]),
};

/** What a packet gives for the fields that it leaves out. */
const DEFAULTS: Record<number, Fields> = {
  [CONNECT]: {
    ...{ flags: 0, protocol_name: '', protocol_version: 0, client_identifier: '', keepalive: 0 },
    ...{ will_topic: '', will_payload: '', username: '', password: '' },
    ...{ 1: 0, 2: 0, 3: '', 8: '', 9: '', 17: 0, 21: '', 22: '', 23: 0, 24: 0, 25: 0, 33: 0, 34: 0, 39: 0 },
  },
  [CONNACK]: {
    ...{ flags: 0, protocol_version: 0, reason_code: 0 },
    ...{
      17: 0,
      18: '',
      19: 0,
      21: '',
      22: '',
      26: '',
      28: '',
      31: '',
      33: 0,
      34: 0,
      36: 0,
      37: 0,
      39: 0,
      40: 0,
      41: 0,
      42: 0,
    },
  },
};

function readVariableLength(reader: ByteReader): number {
  let length = 0;
  for (let shift = 0, byte = 0x80; byte >= 0x80 && shift < 28; shift += 7) {
    byte = reader.number(1);
    length |= (byte & 0x7f) << shift;
  }
  return length;
}

const readString = (reader: ByteReader): string => reader.prefixed(2).text();

function readProperties(packet: ByteReader, fields: Fields): void {
  for (const reader = packet.take(readVariableLength(packet)); reader.remaining > 0; ) {
    const id = reader.number(1);
    if (id === USER_PROPERTY) readString(reader);
    fields[id] = id in NUMBER_PROPERTIES ? reader.number(Number(NUMBER_PROPERTIES[id])) : readString(reader);
  }
}

function readConnect(reader: ByteReader): Fields | undefined {
  const [name, version, flags] = [readString(reader), reader.number(1), reader.number(1)];
  if (!PROTOCOLS.includes(`${name} ${version}`) || flags & 1) return undefined;
  const fields: Fields = { protocol_name: name, protocol_version: version, flags, keepalive: reader.number(2) };
  if (version === VERSION_5) readProperties(reader, fields);
  fields.client_identifier = readString(reader);
  if (flags & WILL) {
    if (version === VERSION_5) readProperties(reader, fields);
    fields.will_topic = readString(reader);
    fields.will_payload = readString(reader);
  }
  if (flags & USERNAME) fields.username = readString(reader);
  if (flags & PASSWORD) fields.password = readString(reader);
  return fields;
}

function readConnack(reader: ByteReader): Fields {
  const fields: Fields = { flags: reader.number(1), reason_code: reader.number(1) };
  fields.protocol_version = reader.remaining > 0 ? VERSION_5 : 4;
  if (reader.remaining > 0) readProperties(reader, fields);
  return fields;
}

/** `false` if it is not a valid packet; nothing while it is incomplete. */
function readPacket(bytes: string): { type: number; fields: Fields } | false | undefined {
  const type = bytes.charCodeAt(0) / 16;
  if (bytes !== '' && type !== CONNECT && type !== CONNACK) return false;
  const body = readWhole(new ByteReader(bytes.slice(1)), (reader) => reader.take(readVariableLength(reader)));
  if (!body) return inspection.wantMore();
  const fields = readWhole(body, type === CONNECT ? readConnect : readConnack);
  return fields && body.remaining === 0 ? { type, fields } : false;
}

export const MQTT: ConverterTable = {
  mqtt_is_valid: plainConverter('bin', 'bool', (bytes) => {
    const packet = readPacket(bytes);
    return packet && true;
  }),
  mqtt_field_value: converter('bin', 'str', (call) => {
    const type = call.parsed(0, "'connect' or 'connack'", (text) => PACKET_TYPES[text.toLowerCase()]);
    const name = call.text(1).toLowerCase();
    if (!Object.hasOwn(DEFAULTS[type], name)) call.unknown('field', name, Object.keys(DEFAULTS[type]));
    const isProperty = /^\d/.test(name);
    return (bytes) => {
      const packet = readPacket(bytes);
      if (!packet || packet.type !== type || (isProperty && packet.fields.protocol_version !== VERSION_5))
        return undefined;
      return `${packet.fields[name] ?? DEFAULTS[type][name]}` || undefined;
    };
  }),
};
