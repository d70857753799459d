import type { ReadOptions } from '../../config/environment.ts';
import type { Config, Setting, Source } from '../../config/model.ts';
import { parseConfig } from '../../config/reader.ts';
import { ConfigFileError, readSources } from '../../config/sources.ts';
import type { Overrides } from '../../state/runtime.ts';
import { engineBuild } from '../build.ts';
import { FatalError, type Flags } from './flags.ts';
import type { Terminal } from './terminal.ts';

/** A command line and the config that it names. */
export interface Invocation {
  readonly flags: Flags;
  readonly config: Config;
  readonly readOptions: ReadOptions;
}

function sourcesOf({ files, globalLines }: Flags): Source[] {
  const added = globalLines.length > 0 ? [{ file: '(flags)', text: `global\n${globalLines.join('\n')}\n` }] : [];
  try {
    return [...readSources(files), ...added];
  } catch (error) {
    throw error instanceof ConfigFileError ? new FatalError(error.message) : error;
  }
}

export async function readInvocation(flags: Flags, sources: readonly Source[] = sourcesOf(flags)): Promise<Invocation> {
  const readOptions = { ...(await engineBuild()), localPeer: flags.localPeer };
  return { flags, readOptions, config: parseConfig(sources, readOptions) };
}

/** For the few settings that are needed before the config is loaded. Loading checks them all the same. */
export function globalSetting({ global }: Config, name: string): Setting | undefined {
  return global.settings.findLast(({ keyword }) => keyword === name);
}

export function wantsDaemon({ flags, config }: Invocation): boolean {
  return !flags.foreground && (flags.daemon || globalSetting(config, 'daemon') !== undefined);
}

export function wantsMaster({ flags, config }: Invocation): boolean {
  return flags.master || globalSetting(config, 'master-worker') !== undefined;
}

export function whatToHide(flags: Flags, config?: Config): Terminal['hides'] {
  if (flags.verbose) return 'nothing';
  if (flags.quiet) return 'everything';
  return config && globalSetting(config, 'quiet') ? 'warnings' : 'nothing';
}

export function overridesOf({ flags }: Invocation): Overrides {
  const { maxConnections, frontendMaxConnections, ignoreUnresolved, debug, zeroWarning } = flags;
  return { maxConnections, frontendMaxConnections, ignoreUnresolved, debug, zeroWarning };
}

export function hasListener({ global, sections }: Config): boolean {
  return [global, ...sections].some(
    ({ kind, binds, settings }) =>
      (binds.length > 0 || kind === 'peers' || settings.some(({ keyword }) => keyword === 'dgram-bind')) &&
      settings.findLast(({ keyword }) => keyword === 'disabled' || keyword === 'enabled')?.keyword !== 'disabled',
  );
}
