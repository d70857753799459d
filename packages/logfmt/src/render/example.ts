import { COMMON_FETCHES } from '../catalog/common-fetches.ts';
import { typeOfExpression } from '../catalog/samples.ts';
import type { SampleType } from '../catalog/signature.ts';
import type { Release } from '../syntax/releases.ts';
import type { Expression, Format } from '../syntax/tree.ts';
import type { Getters, LogValues, SampleValue } from './binding.ts';
import { hex } from './escapes.ts';
import { compileWriter, type WriterUse } from './writer.ts';

const ACCEPTED = Date.UTC(2026, 1, 6, 12, 14, 14, 655);

/** One ordinary HTTPS request. */
export const EXAMPLE_VALUES: Readonly<LogValues> = {
  client_ip: '192.0.2.10',
  client_port: 51234,
  frontend_ip: '198.51.100.1',
  frontend_port: 443,
  backend_source_ip: '10.0.0.1',
  backend_source_port: 40312,
  server_ip: '10.0.0.11',
  server_port: 8080,
  frontend: 'web',
  backend: 'app',
  server: 'web1',
  hostname: 'lb1',
  pid: 1234,
  accept_date: ACCEPTED,
  request_date: ACCEPTED + 10,
  time_handshake: 8,
  time_idle: 2,
  time_request: 1,
  time_until_request: 11,
  time_queue: 0,
  time_connect: 3,
  time_response: 25,
  time_data: 4,
  time_active: 33,
  time_total: 43,
  time_user: 41,
  request: 'GET /shop/cart?item=42 HTTP/1.1',
  status: 200,
  bytes_read: 2750,
  bytes_uploaded: 412,
  request_cookie: undefined,
  response_cookie: undefined,
  request_headers: ['www.example.com'],
  response_headers: ['text/html'],
  unique_id: '7f9c24e5',
  termination_state: '----',
  process_connections: 12,
  frontend_connections: 9,
  backend_connections: 4,
  server_connections: 2,
  server_queue: 0,
  backend_queue: 0,
  retries: 0,
  request_counter: 4711,
  log_counter: 4690,
  log_origin: 'txn_close',
  ssl_version: 'TLSv1.3',
  ssl_cipher: 'TLS_AES_256_GCM_SHA384',
  tls: true,
  redispatched: false,
  logged_early: false,
};

const EXAMPLES_BY_TYPE: Partial<Record<SampleType, SampleValue>> = {
  sint: 42,
  bool: true,
  addr: '192.0.2.0',
  ipv4: '192.0.2.0',
  ipv6: '2001:db8::',
  meth: 'GET',
};

/** Converters are not run. One that changes the value is stood in for by a value of its type. */
function exampleSample(expression: Expression, release: Release): SampleValue {
  const { name, args } = expression.fetch;
  const constant = args[0]?.value ?? '';
  const value = name === 'str' ? constant : name === 'int' ? Number(constant) : COMMON_FETCHES.get(name)?.example;
  const changing = expression.converters.filter((converter) => converter.name !== 'json');
  if (value !== undefined && changing.length === 0) return value;
  if (changing.at(-1)?.name === 'hex') return hex(typeof value === 'number' ? value : 0xc0ffee, 16);
  return EXAMPLES_BY_TYPE[typeOfExpression(expression, release)] ?? `<${changing.at(-1)?.name ?? name}>`;
}

/** The line that a format writes for an example request, of which `values` can change any part. */
export function renderExample(format: Format, options: { values?: Partial<LogValues>; use?: WriterUse } = {}): string {
  const getters = Object.keys(EXAMPLE_VALUES).map((name) => [
    name,
    (values: LogValues) => values[name as keyof LogValues],
  ]);
  const compileExpression = (expression: Expression) => () => exampleSample(expression, format.release);
  const write = compileWriter(
    format,
    { values: Object.fromEntries(getters) as Getters<LogValues>, compileExpression },
    options,
  );
  return write({ ...EXAMPLE_VALUES, ...options.values });
}
