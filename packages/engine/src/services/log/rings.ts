import { keywordTable, last, meaningless } from '../../load/keywords.ts';
import type { Feature } from '../../load/loader.ts';
import { EventSinks } from '../../state/event-sinks.ts';
import { type Command, Refusal, requireLevel } from '../cli/command.ts';
import { ENVELOPES } from './envelope.ts';
import type { Ring } from './ring.ts';
import { Sinks } from './sinks.ts';

const SMALLEST_RING = 16384;

const settings = keywordTable('ring', {
  description: last('description', (args) => args.restText()),
  envelope: last('format', (args) => args.oneOf(ENVELOPES), 'raw' as const),
  maxLength: last('maxlen', (args) => args.integer(1), SMALLEST_RING),
  size: last('size', (args) => args.size(), SMALLEST_RING),
  connectTimeout: last('timeout connect', (args) => args.time(), 5000),
});

const knobs = meaningless('ring', ['timeout server']);

const serverOptions = keywordTable('server', {
  framing: last('log-proto', (args) => args.oneOf(['legacy', 'octet-count']), 'legacy' as const),
});

async function* follow(ring: Ring, from: number, until: AbortSignal): AsyncIterable<string> {
  let wake = (): void => {};
  const unwatch = ring.watch(() => wake());
  until.addEventListener('abort', () => wake());
  try {
    for (let sequence = from; !until.aborted; ) {
      const messages = ring.since(sequence);
      sequence = ring.end;
      if (messages.length > 0) yield `${messages.join('\n')}\n`;
      else {
        await new Promise<void>((resolve) => {
          wake = resolve;
        });
      }
    }
  } finally {
    unwatch();
  }
}

const showEvents: Command = {
  name: 'show events',
  usage: '[<ring>] [-w] [-n]',
  help: "list the rings, or show one's messages; -w waits for more, -n skips the old",
  level: 'user',
  run({ runtime, args: [name, ...flags], state, interrupted }) {
    const { rings } = runtime.unit(Sinks);
    if (name === undefined) {
      const lines = [...rings].map(
        ([key, ring]) => `    ${key.padEnd(10)} : type=buffer, 0 dropped, ${ring.description}\n`,
      );
      return `Supported events sinks are listed below. Add -w(wait), -n(new). Any key to stop\n${lines.join('')}`;
    }
    requireLevel(state, 'operator');
    const ring = rings.get(name)?.ring;
    if (!ring) throw new Refusal('No such event sink');
    if (!flags.every((flag) => /^-(w|n|nw|wn)$/.test(flag))) throw new Refusal('unknown option');
    const from = flags.some((flag) => flag.includes('n')) ? ring.end : 0;
    if (flags.some((flag) => flag.includes('w'))) return follow(ring, from, interrupted());
    return ring.since(from).map((message) => `${message}\n`);
  },
};

export const rings: Feature = {
  keywords: [settings, knobs, serverOptions],
  commands: [showEvents],
  configure(site) {
    const sinks = site.runtime.unit(Sinks);
    const builtIn = { envelope: 'timed', description: 'in-memory ring buffer' } as const;
    sinks.rings.set('buf0', { ...sinks.createRing('buf0', 1024 * 1024), ...builtIn });
    for (const section of site.loader.claimSections('ring')) {
      const { description = section.name, envelope, maxLength, size, connectTimeout } = settings.read(section, site);
      const sink = sinks.createRing(section.name, Math.max(size, maxLength + 1, SMALLEST_RING));
      knobs.read(section, site);
      sinks.rings.set(section.name, { ...sink, description, envelope, maxLength });
      for (const server of section.servers) {
        sinks.forward(sink.ring, server.address, site, { ...serverOptions.read(server, site), connectTimeout });
      }
    }
    for (const [name, sink] of sinks.rings) site.runtime.unit(EventSinks).byName.set(name, sink.send);
  },
};
