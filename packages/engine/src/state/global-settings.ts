import { readFileSync } from 'node:fs';
import { hostname } from 'node:os';
import { each, keywordTable, last, meaningless } from '../load/keywords.ts';
import type { Feature } from '../load/loader.ts';

/** What the process calls itself, and what its system allows it. */
export class Identity {
  node = hostname();
  description = '';
  readonly maxDescriptors = descriptorLimit();
  /** The global `maxconn` at the start, which the stats socket may lower but not pass. */
  hardMaxConnections = 0;
}

/** Node has raised the soft limit to the hard one by now. */
function descriptorLimit(): number {
  try {
    return Number(/^Max open files\s+(\d+)/m.exec(readFileSync('/proc/self/limits', 'latin1'))?.[1] ?? 1 << 20);
  } catch {
    return 10_240;
  }
}

/** Node's own, listeners, checks and logs. */
const RESERVED_DESCRIPTORS = 128;

const limits = keywordTable('global', {
  maxConnections: last('maxconn', (args) => args.integer()),
  descriptorCap: last('fd-hard-limit', (args) => args.integer(), Number.POSITIVE_INFINITY),
  connectionRate: last('maxconnrate', (args) => args.integer(), 0),
  sessionRate: last('maxsessrate', (args) => args.integer(), 0),
  bufferSize: last('tune.bufsize', (args) => args.size(), 16384),
  maxRewrite: last('tune.maxrewrite', (args) => args.integer(), 1024),
  maxFields: last('tune.http.maxhdr', (args) => args.integer(1, 32767), 101),
  node: last('node', (args) => args.text('a name')),
  description: last('description', (args) => args.restText(), ''),
});

/** The config reader has acted on these. */
const readerKeywords = keywordTable('global', {
  done: each(['setenv', 'presetenv', 'unsetenv', 'resetenv', 'default-path', 'localpeer'], (args) => args.rest()),
});

const MEANINGLESS = `busy-polling expose-experimental-directives insecure-fork-wanted
  insecure-setuid-wanted maxpipes no-memory-trimming noepoll noevports nogetaddrinfo nokqueue nopoll numa-cpu-mapping
  profiling.memory profiling.tasks set-dumpable strict-limits thread-group thread-groups tune.buffers.limit
  tune.buffers.reserve tune.fail-alloc tune.fd.edge-triggered tune.idle-pool.shared tune.idletimer
  tune.listener.multi-queue tune.maxaccept tune.maxpollevents tune.pattern.cache-size tune.pipesize
  tune.pool-high-fd-ratio tune.pool-low-fd-ratio tune.recv_enough tune.runqueue-depth tune.sched.low-latency`;

const knobs = meaningless('global', MEANINGLESS.split(/\s+/));

export const globalSettings: Feature = {
  keywords: [limits, readerKeywords, knobs],
  configure(site) {
    const { runtime } = site;
    const { global } = runtime.config;
    const values = limits.read(global, site);
    readerKeywords.read(global, site);
    knobs.read(global, site);

    const identity = runtime.unit(Identity);
    identity.node = values.node ?? identity.node;
    identity.description = values.description;
    const descriptors = Math.min(identity.maxDescriptors, values.descriptorCap);
    const affordable = Math.max(16, Math.floor((descriptors - RESERVED_DESCRIPTORS) / 2));
    identity.hardMaxConnections = runtime.overrides.maxConnections || values.maxConnections || affordable;
    runtime.maxConnections.initialize(identity.hardMaxConnections);
    runtime.maxConnectionRate.initialize(values.connectionRate);
    runtime.maxSessionRate.initialize(values.sessionRate);
    runtime.heads.bufferSize = Math.max(values.bufferSize, 1024);
    runtime.heads.maxRewrite = Math.min(values.maxRewrite, runtime.heads.bufferSize >> 1);
    runtime.heads.maxFields = values.maxFields;
  },
};
