import { readFile, readlink, stat } from 'node:fs/promises';
import { isAbsolute, join, resolve } from 'node:path';
import { parseEndpoint } from '../runtime/address.ts';
import { followLinks } from '../support/atomic-write.ts';
import { UsageError } from '../support/errors.ts';
import { FileError } from '../support/file-error.ts';
import type { LiveList } from './live-list.ts';

/** `USER_HZ`, which Linux keeps at 100 whatever its real clock. */
const TICKS_PER_SECOND = 100;
/** HAProxy counts its uptime from a little after its process started, and a large config takes a while to load. */
const UPTIME_SLACK_SECONDS = 60;

/** The file cannot be known for certain, and a guess could overwrite another proxy's. */
class OutOfReachError extends UsageError {
  constructor(name: string, reason: string) {
    super(`the file of ${name} is out of reach: ${reason}`, {
      hint: 'Name the file with --file PATH, or pass --runtime-only to change memory alone, until the next reload.',
    });
  }
}

interface LocalProcess {
  /** Its folder under /proc. */
  proc: string;
  parent: number;
  ageSeconds: number;
  argv: string[];
}

async function proxyProcess(pid: number): Promise<LocalProcess | undefined> {
  const proc = `/proc/${pid}`;
  const read = (path: string): Promise<string> => readFile(path, 'utf8').catch(() => '');
  const [status, commandLine, uptime] = await Promise.all(
    [`${proc}/stat`, `${proc}/cmdline`, '/proc/uptime'].map(read),
  );
  const argv = commandLine.split('\0');
  if (!/haproxy|hapee|node/.test(argv[0]) && !argv.includes('-f')) return undefined;
  const fields = status.slice(status.lastIndexOf(')') + 2).split(' ');
  const ageSeconds = Number.parseFloat(uptime) - Number(fields[19]) / TICKS_PER_SECOND;
  return { proc, parent: Number(fields[1]), ageSeconds, argv };
}

/** The process whose view of the files is the one that a reload has. A worker may be in a chroot; its master is not. */
async function loaderOf(worker: LocalProcess): Promise<LocalProcess | undefined> {
  const root = await readlink(`${worker.proc}/root`).catch(() => undefined);
  if (root === '/' || root === undefined) return root === '/' ? worker : undefined;
  const parent = await proxyProcess(worker.parent);
  return parent?.argv[0] === worker.argv[0] ? parent : undefined;
}

/** With `default-path`, the folder of a relative name depends on where in the config it stands. */
async function usesDefaultPath({ argv }: LocalProcess, list: LiveList, folder: string): Promise<boolean> {
  const user = /at file '(.*?)' line/.exec(list.listing.description)?.[1];
  const configs = [...argv.filter((_, index) => argv[index - 1] === '-f'), ...(user ? [user] : [])];
  const texts = await Promise.all(configs.map((path) => readFile(resolve(folder, path), 'latin1').catch(() => '')));
  return texts.some((text) => /^[ \t]*default-path[ \t]+(?!current\b)\S/m.test(text));
}

async function identityOf(path: string): Promise<string | undefined> {
  const stats = await stat(path).catch(() => undefined);
  return stats && `${stats.dev}:${stats.ino}`;
}

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'EPERM';
  }
}

async function pathOf(list: LiveList): Promise<string> {
  const { file } = list.listing;
  const refuse = (reason: string): never => {
    throw new OutOfReachError(list.name, reason);
  };
  if (file === '') refuse('its patterns are written in the config');
  if (!('path' in parseEndpoint(list.client.address))) refuse('a TCP socket may lead to another machine');
  const { Pid: pid, Uptime_sec: uptime } = await list.client.info();
  const elsewhere = 'HAProxy seems to run in a container or on another machine';
  const noFolder = "its name is relative, and HAProxy's working directory cannot be seen";
  if (process.platform !== 'linux') {
    if (!isRunning(Number(pid))) refuse(elsewhere);
    return isAbsolute(file) ? file : refuse(noFolder);
  }

  // In a container, HAProxy's process id names some other process here, or none.
  const worker = (await proxyProcess(Number(pid))) ?? refuse(elsewhere);
  if (!(Math.abs(worker.ageSeconds - Number(uptime)) < UPTIME_SLACK_SECONDS)) refuse(elsewhere);
  const loader = await loaderOf(worker);
  if (!loader) return isAbsolute(file) ? file : refuse(noFolder);

  const folder = await readlink(`${loader.proc}/cwd`).catch(() => refuse(noFolder));
  if (!isAbsolute(file) && (await usesDefaultPath(loader, list, folder))) {
    refuse("its name is relative, and the config sets 'default-path'");
  }
  const path = resolve(folder, file);
  const theirs = await identityOf(join(loader.proc, 'root', path));
  if (theirs !== (await identityOf(path))) refuse(`HAProxy sees another file at ${path}, as it would in a container`);
  return path;
}

/**
 * The real path of the file that a list is loaded from, unless the user names it. Undefined for a `virt@` list, which
 * lives in memory by design.
 */
export async function locateFile(list: LiveList, named?: string): Promise<string | undefined> {
  if (named === undefined && list.name.startsWith('virt@')) return undefined;
  const path = named ?? (await pathOf(list));
  if (named === undefined && !(await identityOf(path))) throw new OutOfReachError(list.name, `${path} was not found`);
  return followLinks(path).catch((error) => {
    throw new FileError('use', path, error);
  });
}
