import { lstatSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import type { Config, Place } from '../../config/model.ts';
import { loadNative } from '../../io/drivers.ts';
import { ConfigError, describeSystemError } from '../../load/arguments.ts';
import type { LifeCycle, Placed } from '../life-cycle.ts';
import { FatalError } from './flags.ts';
import { globalSetting } from './invocation.ts';

type Native = typeof import('../../io/native/process.ts');

async function attempt(what: string, place: Place | undefined, work: () => unknown): Promise<void> {
  try {
    await work();
  } catch (error) {
    const message = `cannot ${what}: ${describeSystemError(error)}`;
    throw place ? new ConfigError(message, place) : new FatalError(message);
  }
}

async function native(): Promise<Native> {
  const calls = await loadNative(() => import('../../io/native/process.ts'));
  if (!calls) throw new Error('that needs Linux and the koffi package');
  return calls;
}

/** Comes before loading, where the default `maxconn` follows from the limit. */
export async function limitDescriptors(config: Config): Promise<void> {
  const setting = globalSetting(config, 'ulimit-n');
  const count = Number(setting?.args[0]?.text);
  if (!setting || !Number.isInteger(count) || count <= 0) return;
  const { file, line } = setting.place;
  await attempt(`set 'ulimit-n ${count}' (${file}:${line})`, undefined, async () =>
    (await native()).limitDescriptors(count),
  );
}

function writePidFile(path: string, pid: number): void {
  // A link or a device, such as /dev/null, must stay what it is.
  const draft = lstatSync(path, { throwIfNoEntry: false })?.isFile() === false ? path : `${path}.${process.pid}.tmp`;
  if (draft !== path) rmSync(draft, { force: true });
  writeFileSync(draft, `${pid}\n`, { mode: 0o644, flag: draft === path ? 'w' : 'wx' });
  if (draft !== path) renameSync(draft, path);
}

export interface Settling {
  readonly pidFile: (Partial<Placed<string>> & { readonly value: string }) | undefined;
  readonly pid: number;
  /** The last thing that is done with the rights of the start. */
  beforeLosingRights(): void;
}

/** Writes the pid file, enters the jail, and takes on the group and the user. */
export async function settleIn({ jail, gid, uid }: LifeCycle['process'], settling: Settling): Promise<void> {
  const { pidFile, pid } = settling;
  // A jail that is missing must stop the start while the pid file still names the older process.
  if (jail) await attempt(`chroot to ${jail.value}`, jail.place, () => process.chdir(jail.value));
  if (pidFile)
    await attempt(`write the pid file ${pidFile.value}`, pidFile.place, () => writePidFile(pidFile.value, pid));
  if (jail) await attempt(`chroot to ${jail.value}`, jail.place, async () => enterJail(await native()));
  if (gid) await attempt(`change to group ${gid.value}`, gid.place, () => changeGroup(gid.value));
  // Only root has a right to lose. For anyone else the change may fail, and must then do so first.
  const isRoot = process.getuid?.() === 0;
  if (isRoot) settling.beforeLosingRights();
  if (uid) await attempt(`change to user ${uid.value}`, uid.place, () => process.setuid?.(uid.value));
  if (!isRoot) settling.beforeLosingRights();
}

function enterJail({ chrootHere }: Native): void {
  // The time zone is read on first use, from a file outside.
  new Date().getTimezoneOffset();
  chrootHere();
  process.chdir('/');
}

function changeGroup(gid: number): void {
  if (process.getuid?.() === 0) process.setgroups?.([]);
  process.setgid?.(gid);
}
