import { flag, keywordTable, last } from '../load/keywords.ts';
import type { Feature } from '../load/loader.ts';
import { RoundRobin } from './balancers/round-robin.ts';

const settings = keywordTable('proxy', {
  balance: last('balance', (args) => args.oneOf(['roundrobin'])),
  allBackups: flag('option allbackups'),
});

export const balancing: Feature = {
  keywords: [settings],
  configureProxy(site) {
    const { backend, section } = site.proxy;
    backend.servers.allBackups = settings.read(section, site).allBackups;
    backend.balancer = new RoundRobin(backend.servers);
  },
};
