import type { Head } from '../../http/head.ts';
import type { Arguments } from '../../load/arguments.ts';
import { each, flag, keywordTable, last, meaningless } from '../../load/keywords.ts';
import type { Feature } from '../../load/loader.ts';
import { Note } from '../../state/notes.ts';
import { ProcessFigures } from '../../state/process-figures.ts';
import type { Proxy } from '../../state/proxy.ts';
import { Outcome } from '../../state/stages.ts';
import { compressedWith } from '../../state/transformations.ts';
import type { Stream } from '../../stream/stream.ts';
import { type Command, Refusal } from '../cli/command.ts';
import { Budget } from './budget.ts';
import { CODINGS, type Coding } from './codings.ts';
import { Compressor } from './compressor.ts';
import { announceCoding, chooseCoding, isCompressible } from './negotiation.ts';

function readCodings(args: Arguments): Coding[] {
  const codings: Coding[] = [];
  do codings.push(CODINGS[args.oneOf(Object.keys(CODINGS))]);
  while (args.more);
  return codings;
}

const settings = keywordTable(
  'proxy',
  {
    codings: each('compression algo', readCodings),
    types: each('compression type', (args) => args.rest().map(({ text }) => text.toLowerCase())),
    offload: flag('compression offload'),
  },
  { httpOnly: true },
);

const globals = keywordTable('global', {
  maxRate: last('maxcomprate', (args) => args.integer(0, 2 ** 21 - 1), 0),
  maxCpuPercent: last('maxcompcpuusage', (args) => args.integer(0, 100), 100),
  level: last('tune.comp.maxlevel', (args) => args.integer(1, 9), 1),
  memLevel: last('tune.zlib.memlevel', (args) => args.integer(1, 9), 8),
  windowBits: last('tune.zlib.windowsize', (args) => Math.max(9, args.integer(8, 15)), 15),
});

const knobs = meaningless('global', ['maxzlibmem']);

/** What one proxy says. For a stream, the backend's word counts before the frontend's. */
class Offer {
  codings: Coding[] = [];
  types: string[] = [];
  offload = false;
}

/** Null once it is known that the stream will not be compressed. */
const chosen = new Note<Coding | null>();

function offered<Key extends 'codings' | 'types'>({ backend, frontend }: Stream, key: Key): Offer[Key] {
  const own = backend.unit(Offer)[key];
  return own.length > 0 ? own : frontend.unit(Offer)[key];
}

function negotiate(stream: Stream): Coding | null {
  const coding = chosen.get(stream) ?? chooseCoding(stream.request.head as Head, offered(stream, 'codings')) ?? null;
  chosen.set(stream, coding);
  return coding;
}

/** So that the server leaves the work to us. */
function hideAcceptedCodings(stream: Stream): Outcome {
  if (negotiate(stream)) stream.request.head?.removeAll('accept-encoding');
  return Outcome.Next;
}

function compress(stream: Stream, budget: Budget): Outcome {
  const { request, response } = stream;
  const coding = compressedWith.get(stream) === undefined && negotiate(stream);
  if (!coding || !request.head || !response.head || budget.exhausted) return Outcome.Next;
  if (isCompressible(request.head, response.head, offered(stream, 'types')) && announceCoding(response.head, coding)) {
    const { wrapping, token } = coding;
    compressedWith.set(stream, token);
    if (wrapping) response.addFilter((next) => new Compressor(next, wrapping, budget, stream));
  }
  return Outcome.Next;
}

const setRateLimit: Command = {
  name: 'set rate-limit http-compression',
  usage: 'global <kB/s>',
  help: 'change the limit on bytes compressed',
  level: 'admin',
  run({ runtime, args: [scope, value = ''] }) {
    if (scope !== 'global' || !/^\d+$/.test(value)) throw new Refusal('Expects an integer value.');
    runtime.unit(ProcessFigures).maxCompressionRate.value = Math.min(Number(value) * 1024, 2 ** 31 - 1);
  },
};

function addSteps(proxy: Proxy, offer: Offer): void {
  const budget = proxy.runtime.unit(Budget);
  if (offer.offload) proxy.stages.forward.push(hideAcceptedCodings);
  if (offer.codings.length > 0) proxy.stages.deliver.push((stream) => compress(stream, budget));
}

export const compression: Feature = {
  keywords: [settings, globals, knobs],
  commands: [setRateLimit],
  configure(site) {
    const { runtime } = site;
    const { maxRate, maxCpuPercent, ...zlibOptions } = globals.read(runtime.config.global, site);
    knobs.read(runtime.config.global, site);
    runtime.unit(ProcessFigures).maxCompressionRate.initialize(maxRate * 1024);
    Object.assign(runtime.unit(Budget), { maxCpuPercent, zlibOptions });
  },
  configureProxy(site) {
    const { proxy } = site;
    const { codings, types, offload } = settings.read(proxy.section, site);
    addSteps(proxy, Object.assign(proxy.unit(Offer), { codings: codings.flat(), types: types.flat(), offload }));
  },
};
