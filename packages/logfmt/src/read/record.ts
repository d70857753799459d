export type LogValue = string | number | boolean | null | (string | null)[] | { [header: string]: string | null };

/**
 * One line of a log. A field has the same name whichever tag carried it. It is null where HAProxy logged "no value",
 * and missing where the format has no such field or the line was cut before it.
 */
export interface LogRecord {
  /** ISO 8601, without a zone where the log gives none. */
  time?: string | null;
  client_ip?: string | null;
  client_port?: number | null;
  frontend?: string | null;
  backend?: string | null;
  server?: string | null;
  status?: number | null;
  bytes_read?: number | null;
  method?: string | null;
  uri?: string | null;
  termination_state?: string | null;
  /** The numbers that were logged with a `+`: not final under `option logasap`, or retries with a redispatch. */
  marked?: string[];
  truncated?: true;
  /** Set on a message that is not about traffic: its kind. */
  event?: string;
  message?: string;
  [field: string]: LogValue | undefined;
}
