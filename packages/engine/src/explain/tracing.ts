// The decisions that no rule makes, reported as if one did.
import type { Setting } from '../config/model.ts';
import type { Feature, Site } from '../load/loader.ts';
import { lineFor, Tracer } from '../sample/tracer.ts';
import { Outcome } from '../state/stages.ts';
import type { Recorder } from './recorder.ts';

function traceDefaultBackend({ proxy }: Site, recorder: Recorder): void {
  const setting = lineFor(proxy, ['default_backend']);
  proxy.stages.route.push((stream) => {
    if (stream.chosenBackend || !proxy.defaultBackend || !setting) return Outcome.Next;
    recorder.onLine(setting, proxy, stream);
    stream.chosenBackend = proxy.defaultBackend;
    return Outcome.Next;
  });
}

function traceBalancer({ proxy }: Site, recorder: Recorder): void {
  const { backend, section } = proxy;
  const { balancer } = backend;
  const { place } = section;
  const implied: Setting = { keyword: 'balance', negated: false, args: [{ text: 'roundrobin', place }], place };
  const setting = lineFor(proxy, ['balance']) ?? implied;
  backend.balancer = {
    deterministic: balancer.deterministic,
    pick(stream, avoid) {
      recorder.onLine(setting, proxy, stream);
      return balancer.pick(stream, avoid);
    },
  };
}

/** `features`, with all that they do reported to `recorder`. */
export function traced(features: readonly Feature[], recorder: Recorder): Feature[] {
  const first: Feature = { keywords: [], configure: ({ runtime }) => void runtime.attach(new Tracer(recorder)) };
  const last: Feature = {
    keywords: [],
    configureProxy(site) {
      traceDefaultBackend(site, recorder);
      traceBalancer(site, recorder);
      site.proxy.stages.inspect.unshift((stream) => {
        recorder.onStream(stream);
        return Outcome.Next;
      });
      // The last look at a response, before its head is sent and freed.
      site.proxy.stages.afterResponse.push(() => {
        recorder.endLine();
        return Outcome.Next;
      });
    },
  };
  return [first, ...features, last];
}
