import type { Proxy } from './proxy.ts';

/** Syslog's levels, gravest first. */
export const LOG_LEVELS = ['emerg', 'alert', 'crit', 'err', 'warning', 'notice', 'info', 'debug'] as const;

export enum LogLevel {
  Emergency,
  Alert,
  Critical,
  Error,
  Warning,
  Notice,
  Info,
  Debug,
}

export type ConsoleLabel = 'WARNING' | 'ALERT' | 'NOTICE';

export function consoleLine(label: ConsoleLabel, message: string): string {
  return `${`[${label}]`.padEnd(10)} (${process.pid}) : ${message}\n`;
}

/** `structuredData` is for RFC 5424. */
export type LogTarget = (level: number, message: string, structuredData?: string) => void;

/** A proxy's `log` lines. The GLOBAL proxy's are those of the `global` section. */
export class Logger {
  readonly targets: LogTarget[] = [];

  constructor(private readonly proxy: Proxy) {}

  log(level: number, message: string, structuredData?: string): void {
    for (const target of this.targets) target(level, message, structuredData);
  }

  /** An event that the operator should see: it goes to the log and to the console. */
  announce(level: LogLevel, message: string, label: ConsoleLabel = 'WARNING'): void {
    this.log(level, message);
    this.show(message, label);
  }

  /** To the console alone. */
  show(message: string, label: ConsoleLabel = 'WARNING'): void {
    this.proxy.runtime.console(consoleLine(label, message));
  }
}
