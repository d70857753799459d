import type { Handshake } from '../backend/connecting.ts';
import type { CheckConnection } from '../backend/health/connection.ts';
import type { Config, Diagnostic, Place, Scope, Section, Setting } from '../config/model.ts';
import type { Action } from '../rules/action.ts';
import type { Command } from '../services/cli/command.ts';
import type { Listener } from '../state/listener.ts';
import type { Proxy } from '../state/proxy.ts';
import type { Runtime } from '../state/runtime.ts';
import type { Server } from '../state/server.ts';
import { ConfigError } from './arguments.ts';
import type { KeywordTable } from './keywords.ts';

/** Where a line is being compiled. Outside any proxy, `proxy` is the built-in GLOBAL frontend. */
export interface Site {
  readonly loader: Loader;
  readonly runtime: Runtime;
  readonly proxy: Proxy;
}

/**
 * A part of the engine that the config can turn on. Loading opens no socket and starts no timer: a feature asks for
 * those through `runtime.onStart`. It runs once in each thread, and must allocate shared memory alike in all.
 */
export interface Feature {
  readonly keywords: readonly KeywordTable[];
  /** What it adds to the stats socket. */
  readonly commands?: readonly Command[];
  /** What it adds to the rule sets. */
  readonly actions?: readonly Action[];
  /** What it adds to a connection of a health check: the PROXY protocol, TLS. Called once all else is configured. */
  checkHandshakes?(server: Server, connection: CheckConnection, site: Site): readonly Handshake[];
  /** Called once, before `configureProxy`. */
  configure?(site: Site): void;
  /** Called for each proxy. Every feature that comes earlier in the list has seen all proxies by then. */
  configureProxy?(site: Site): void;
  /** Called for each server after `configureProxy`, and again for one that is added at run time. */
  configureServer?(server: Server, site: Site): void;
  /** Called for each listener after `configureProxy`, those of the stats socket too. */
  configureListener?(listener: Listener, site: Site): void;
}

/** Collects what goes wrong while a config becomes closures, and holds the engine to ignoring nothing. */
export class Loader {
  readonly diagnostics: Diagnostic[] = [];
  /** Those of all its features. */
  readonly actions: readonly Action[];
  readonly #reported = new Set<string>();
  readonly #honoured = new Set<Setting | Section>();
  readonly #deferred: (() => void)[] = [];
  readonly #slow: (() => Promise<void>)[] = [];

  constructor(
    readonly config: Config,
    readonly features: readonly Feature[],
  ) {
    this.actions = features.flatMap((feature) => feature.actions ?? []);
  }

  get failed(): boolean {
    return this.diagnostics.some(({ severity }) => severity === 'error');
  }

  /** The sections of these kinds, which the caller thereby undertakes to run. */
  claimSections(...kinds: string[]): Section[] {
    const sections = this.config.sections.filter(({ kind }) => kinds.includes(kind));
    for (const section of sections) this.#honoured.add(section);
    return sections;
  }

  honour(setting: Setting): void {
    this.#honoured.add(setting);
  }

  /** Runs `work`, and records a ConfigError instead of letting it end the load. */
  attempt<T>(work: () => T): T | undefined {
    try {
      return work();
    } catch (error) {
      this.record(error);
      return undefined;
    }
  }

  /** Records a ConfigError, and throws anything else. */
  record(error: unknown): void {
    if (!(error instanceof ConfigError)) throw error;
    this.error(error.place, error.message, error.hint);
  }

  /** Runs `work`, such as looking up a name, before the engine starts and for `-c`, but not for `config explain`. */
  beforeStart(work: () => Promise<void>): void {
    this.#slow.push(work);
  }

  async runSlowWork(): Promise<void> {
    await Promise.all(this.#slow.splice(0).map((work) => work().catch((error) => this.record(error))));
  }

  /** Runs `work` once every feature is configured, for names that may be declared further down. */
  defer(work: () => void): void {
    this.#deferred.push(work);
  }

  error(place: Place, message: string, hint?: string): void {
    this.#report({ severity: 'error', place, message, hint });
  }

  warn(place: Place, message: string, hint?: string): void {
    this.#report({ severity: 'warning', place, message, hint });
  }

  notice(place: Place, message: string): void {
    this.#report({ severity: 'notice', place, message });
  }

  runDeferred(): void {
    while (this.#deferred.length > 0) for (const work of this.#deferred.splice(0)) this.attempt(work);
  }

  /** Refuses every section and setting of the config that no feature has read. */
  refuseUnread(): void {
    for (const section of [this.config.global, ...this.config.sections]) {
      if (section.kind === 'defaults') continue;
      if (section.kind === 'global' || this.#honoured.has(section)) {
        for (const scope of [section, ...section.binds, ...section.servers]) this.refuseUnreadIn(scope);
      } else {
        this.error(section.place, `the engine does not support '${section.kind}' sections`, SUPPORT_HINT);
      }
    }
  }

  refuseUnreadIn(scope: Scope): void {
    for (const setting of scope.settings) {
      if (this.#honoured.has(setting) || setting.negated) continue;
      this.error(setting.place, `the engine does not support '${setting.keyword}' here`, SUPPORT_HINT);
    }
  }

  /** A line in `defaults` is compiled once for each proxy, but reported once. */
  #report(diagnostic: Diagnostic): void {
    const { file, line, column } = diagnostic.place;
    const key = `${file}:${line}:${column}:${diagnostic.message}`;
    if (this.#reported.has(key)) return;
    this.#reported.add(key);
    this.diagnostics.push(diagnostic);
  }
}

const SUPPORT_HINT = 'docs/reference/engine-support.md lists what it runs';
