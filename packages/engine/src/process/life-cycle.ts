import type { Place } from '../config/model.ts';
import type { Arguments } from '../load/arguments.ts';
import { choice, flag, keywordTable, last } from '../load/keywords.ts';
import type { Feature } from '../load/loader.ts';
import { readAccount } from './unix-sockets.ts';

/** A value that can only fail when it is put to use, and so keeps its place for the error. */
export interface Placed<T> {
  readonly value: T;
  readonly place: Place;
}

const placed = <T>(value: T, { place }: Arguments): Placed<T> => ({ value, place });

/** These act on the whole process, which only `run` has to itself. */
export const processKeywords = keywordTable('global', {
  daemon: flag('daemon'),
  quiet: flag('quiet'),
  exitOnFailure: last('master-worker', (args) => !args.accept('no-exit-on-failure'), true),
  maxReloads: last('mworker-max-reloads', (args) => args.integer()),
  maxDescriptors: last('ulimit-n', (args) => args.integer()),
  pidFile: last('pidfile', (args, { runtime }) => placed(runtime.pathOf(args.word('a file')), args)),
  jail: last('chroot', (args, { runtime }) => placed(runtime.pathOf(args.word('a directory')), args)),
  uid: choice({ uid: (args) => placed(args.integer(), args), user: (args) => placed(readAccount('user', args), args) }),
  gid: choice({
    gid: (args) => placed(args.integer(), args),
    group: (args) => placed(readAccount('group', args), args),
  }),
});

const engineKeywords = keywordTable('global', {
  zeroWarning: flag('zero-warning'),
  grace: last('grace', (args) => args.time(), 0),
  hardStopAfter: last('hard-stop-after', (args) => args.time()),
});

/** What the `global` section says about starting and stopping. */
export class LifeCycle {
  process!: ReturnType<typeof processKeywords.read>;
  engine!: ReturnType<typeof engineKeywords.read>;
}

export const lifeCycle: Feature = {
  keywords: [processKeywords, engineKeywords],
  configure(site) {
    const { global } = site.runtime.config;
    const settings = site.runtime.unit(LifeCycle);
    settings.process = processKeywords.read(global, site);
    settings.engine = engineKeywords.read(global, site);
  },
};
