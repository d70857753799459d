import { Timer } from '../../io/timers.ts';
import { flag, keywordTable } from '../../load/keywords.ts';
import type { Feature } from '../../load/loader.ts';
import { Progress } from '../../state/termination.ts';
import { countTraffic } from '../../stream/accounting.ts';

const INTERVAL = 1000;

const settings = keywordTable('proxy', { continuous: flag('option contstats') });

/** `option contstats`: the bytes of a long stream reach the counters while it runs, and not only at its end. */
export const continuousStats: Feature = {
  keywords: [settings],
  configure(site) {
    const { runtime } = site;
    const frontends = new Set(
      runtime.proxies.filter((proxy) => settings.read(proxy.section, { ...site, proxy }).continuous),
    );
    if (frontends.size === 0) return;
    const timer = new Timer({
      onTimeout() {
        timer.after(INTERVAL);
        for (const stream of runtime.streams.list()) {
          if (stream.progress === Progress.Data && frontends.has(stream.frontend)) countTraffic(stream);
        }
      },
    });
    runtime.onStart(() => timer.after(INTERVAL));
    runtime.onStop(() => timer.cancel());
  },
};
