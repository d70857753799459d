import type { Expression } from '../syntax/tree.ts';

/**
 * The facts about one stream from which every tag is written. Text is a byte string (one character a byte) with no
 * escaping applied; `undefined` means that there is no value.
 */
export interface LogValues {
  /** Addresses are in their usual text form, or `unix`. On a Unix socket, the port is the listener's ID. */
  client_ip: string | undefined;
  client_port: number | undefined;
  frontend_ip: string | undefined;
  frontend_port: number | undefined;
  backend_source_ip: string | undefined;
  backend_source_port: number | undefined;
  server_ip: string | undefined;
  server_port: number | undefined;

  frontend: string;
  /** The frontend's name while no backend is chosen. */
  backend: string;
  /** A server, or an applet such as `<STATS>`. No value is written as `<NOSRV>`. */
  server: string | undefined;
  hostname: string;
  pid: number;

  /** Dates are milliseconds since 1970. */
  accept_date: number;
  request_date: number;

  /** Timers are whole milliseconds, and -1 for a step that was never completed. */
  time_handshake: number;
  time_idle: number;
  time_request: number;
  time_until_request: number;
  time_queue: number;
  time_connect: number;
  time_response: number;
  time_data: number;
  time_active: number;
  time_total: number;
  time_user: number;

  /** `GET /a?b HTTP/1.1`, already cut to `tune.http.logurilen`. No value is written as `<BADREQ>`. */
  request: string | undefined;
  /** -1 while there is none. */
  status: number;
  bytes_read: number;
  bytes_uploaded: number;
  request_cookie: string | undefined;
  response_cookie: string | undefined;
  /** One entry a declared capture slot. With no slot, or no list, the tags write nothing at all. */
  request_headers: Captures;
  response_headers: Captures;
  unique_id: string | undefined;
  /** All four letters, such as `sH--`. */
  termination_state: string;

  process_connections: number;
  frontend_connections: number;
  backend_connections: number;
  server_connections: number;
  server_queue: number;
  backend_queue: number;
  retries: number;
  request_counter: number;
  log_counter: number;
  log_origin: string;

  ssl_version: string | undefined;
  ssl_cipher: string | undefined;

  /** The listener speaks TLS: `%ft` ends in `~`. */
  tls: boolean;
  /** `%rc` gets a `+`. */
  redispatched: boolean;
  /** `option logasap`: `%B`, `%Ta`, `%Tt` and `%Tu` get a `+`. */
  logged_early: boolean;
}

export type Captures = readonly (string | undefined)[] | undefined;

/** What an expression gives. Addresses and methods come as text, and a binary sample as bytes. */
export type SampleValue = string | number | bigint | boolean | Uint8Array | undefined;

export type Getter<Context, Value> = (context: Context) => Value;
export type Getters<Context> = { readonly [Name in keyof LogValues]: Getter<Context, LogValues[Name]> };

/** Ties formats to the program that has the values. Only the getters that a format needs are ever called. */
export interface Binding<Context> {
  readonly values: Getters<Context>;
  /** Called once for each `%[…]`, when the format is compiled. */
  compileExpression(expression: Expression): Getter<Context, SampleValue>;
}
