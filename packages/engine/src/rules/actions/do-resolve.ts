import { canonical, isDomainName, type Question } from '../../backend/resolvers/nameserver.ts';
import { addressesIn } from '../../backend/resolvers/resolver.ts';
import { Resolvers } from '../../backend/resolvers/sections.ts';
import { clock } from '../../io/clock.ts';
import { reportFault } from '../../io/faults.ts';
import { IpAddress } from '../../io/ip.ts';
import { parseVariable } from '../../sample/variables.ts';
import { Note } from '../../state/notes.ts';
import type { Runtime } from '../../state/runtime.ts';
import type { Procedure } from '../../state/threads.ts';
import type { Stream } from '../../stream/stream.ts';
import { type Action, CONTENT, type Perform, REQUEST, type RuleLine, streamAction, Verdict } from '../action.ts';

/** Clients choose the names, so the cache must not grow with them. */
const MOST_CACHED = 10_000;

interface Lookup {
  ip: IpAddress | undefined;
  pending: boolean;
  expiresAt: number;
  readonly waiting: Stream[];
}

/** This thread's answers, each kept for `hold valid`. Streams that want the same name share one question. */
class Lookups {
  readonly #cache = new Map<string, Lookup>();
  readonly #ask: Procedure<[section: string, question: Question], string | undefined>;

  constructor(runtime: Runtime) {
    this.#ask = runtime.threads.define('resolvers.ask', async ([section, question]) => {
      const outcome = runtime.isMainThread && (await runtime.unit(Resolvers).byName.get(section)?.resolve(question));
      return typeof outcome === 'object' ? addressesIn(outcome.answers).at(-1)?.toString() : undefined;
    });
  }

  get(section: string, question: Question, hold: number): Lookup {
    const key = `${section} ${question.type} ${question.name}`;
    const known = this.#cache.get(key);
    if (known && (known.pending || clock.now < known.expiresAt)) return known;
    const lookup: Lookup = { ip: undefined, pending: true, expiresAt: 0, waiting: [] };
    const [oldest] = this.#cache.keys();
    this.#cache.delete(!known && this.#cache.size >= MOST_CACHED ? oldest : key);
    this.#cache.set(key, lookup);
    void this.#ask.everywhere([section, question]).then((results) => {
      lookup.ip = IpAddress.parse(results.find(Boolean) ?? '');
      lookup.pending = false;
      lookup.expiresAt = lookup.ip ? clock.now + hold : 0;
      for (const stream of lookup.waiting.splice(0)) wake(stream);
    });
    return lookup;
  }
}

function wake(stream: Stream): void {
  try {
    stream.wake();
  } catch (error) {
    reportFault(error, () => stream.onFault());
  }
}

const awaited = new Note<Lookup>();

function compile(line: RuleLine): Perform<Stream> {
  const { args, site } = line;
  const { place } = args;
  const [name, section, family = 'ipv6', extra] = line.parameters;
  if (!section || !['ipv4', 'ipv6'].includes(family) || extra !== undefined)
    args.fail("write 'do-resolve(variable,resolvers[,ipv4|ipv6])'");
  const variable = parseVariable({ text: name, place }, site);
  const { hold } = site.runtime.unit(Resolvers).find({ text: section, place }, site).settings;
  const lookups = site.runtime.unit(Lookups);
  const type = family === 'ipv4' ? 'A' : 'AAAA';
  const readName = line.expression('str');
  const begin = (stream: Stream): Lookup | undefined => {
    const host = readName(stream);
    if (!host || !isDomainName(host)) return undefined;
    const lookup = lookups.get(section, { name: canonical(host), type }, hold.valid);
    if (lookup.pending) lookup.waiting.push(stream);
    return lookup;
  };
  return (stream) => {
    const lookup = awaited.get(stream) ?? begin(stream);
    awaited.set(stream, lookup?.pending ? lookup : undefined);
    if (lookup?.ip) variable.set(stream, lookup.ip);
    return lookup?.pending ? Verdict.Wait : undefined;
  };
}

export const DO_RESOLVE: Action = streamAction('do-resolve', [CONTENT, REQUEST], compile, { parameters: true });
