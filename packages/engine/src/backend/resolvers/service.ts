import type { SrvData } from 'dns-packet';
import { Logger, LogLevel } from '../../state/logger.ts';
import { adjust } from '../health/transitions.ts';
import type { NamedServer } from './named-server.ts';
import { canonical, isDomainName, type Records } from './nameserver.ts';
import { addressesIn } from './resolver.ts';
import type { Watcher } from './watches.ts';

/** DNS weights run to 65535, and a server's to 256. */
const weightOf = ({ weight = 0 }: SrvData): number => Math.ceil(weight / 256);

const keyOf = (host: string, port: number): string => `${canonical(host)}:${port}`;

/** The servers of one backend that share an SRV name. Each record takes one of them, for as long as it is listed. */
export class Service implements Watcher {
  readonly slots: NamedServer[] = [];

  onRecords({ answers, additionals }: Records): void {
    const entries = answers.flatMap((record) =>
      record.type === 'SRV' && isDomainName(record.data.target) ? record.data : [],
    );
    const listed = new Map(entries.reverse().map((entry) => [keyOf(entry.target, entry.port), entry]));
    const serving = new Map<string, NamedServer>();
    for (const slot of this.slots) {
      const key = keyOf(slot.server.hostname, slot.server.state.port);
      if (listed.has(key) && !serving.has(key)) serving.set(key, slot);
      else vacate(slot);
    }
    for (const [key, entry] of listed) {
      const slot = serving.get(key) ?? this.#occupy(entry);
      if (!slot) continue;
      const { server, preferences } = slot;
      if (!preferences.ignoresWeight && server.state.weight !== weightOf(entry))
        adjust(server, { weight: weightOf(entry) });
      const addresses = addressesIn(additionals.filter(({ name }) => canonical(name) === canonical(entry.target)));
      if (addresses.length > 0) {
        slot.unwatch();
        slot.choose(addresses, 'DNS additional record');
      } else if (!slot.watching) {
        slot.watch();
      }
    }
  }

  onLost(): void {
    for (const slot of this.slots) vacate(slot);
  }

  #occupy({ target, port }: SrvData): NamedServer | undefined {
    const slot = this.slots.find(({ server }) => !server.hostname);
    if (!slot) return undefined;
    slot.server.proxy.unit(Logger).log(LogLevel.Notice, slot.rename(canonical(target), 'SRV record'));
    slot.server.update({ port });
    return slot;
  }
}

function vacate(slot: NamedServer): void {
  if (!slot.server.hostname) return;
  slot.unwatch();
  slot.dropAddress('entry removed from SRV record');
  slot.server.hostname = '';
  slot.server.update({ port: 0 });
}
