import { each, flag, keywordTable, last } from '../../load/keywords.ts';
import type { Feature } from '../../load/loader.ts';
import { compileCondition } from '../../sample/condition.ts';
import { heldText, rdpCookie } from '../../sample/fetches/payload.ts';
import { tracedStep } from '../../sample/tracer.ts';
import type { Proxy } from '../../state/proxy.ts';
import type { Server } from '../../state/server.ts';
import { Outcome, type Step } from '../../state/stages.ts';
import { wish, wishes } from '../../state/wishes.ts';
import type { Stream } from '../../stream/stream.ts';

/** Whether persistence may still choose this stream's server. */
export function mayPersist(stream: Stream): boolean {
  return stream.server === undefined && !wishes.get(stream)?.ignorePersist;
}

/** Whether a client that belongs to `server` is sent there, as things stand. */
export function takesBack(server: Server, stream: Stream): boolean {
  return server.up || stream.backend.backend.persistsWhenDown || wishes.get(stream)?.forcePersist === true;
}

const settings = keywordTable('proxy', {
  rules: each(['force-persist', 'ignore-persist'], (args, site) => ({
    forces: args.setting.keyword === 'force-persist',
    applies: compileCondition(args, site, 'backend-use-server'),
  })),
  whenDown: flag('option persist'),
});

/** `force-persist`, `ignore-persist` and `option persist`. They come before `use-server`, which heeds them too. */
export const persistenceRules: Feature = {
  keywords: [settings],
  configureProxy(site) {
    const { proxy } = site;
    const { rules, whenDown } = settings.read(proxy.section, site);
    proxy.backend.persistsWhenDown = whenDown;
    if (rules.length === 0) return;
    proxy.stages.select.unshift((stream) => {
      const rule = rules.find(({ applies }) => applies?.(stream) ?? true);
      if (rule) wish(stream, rule.forces ? { forcePersist: true } : { ignorePersist: true });
      return Outcome.Next;
    });
  },
};

const rdpSettings = keywordTable('proxy', {
  cookie: last('persist rdp-cookie', (args) => (args.more ? args.text('a name').toLowerCase() : 'msts')),
});

/** The cookie holds the server's address and port as little-endian numbers: `address.port.0000`. */
function followRdpCookie(proxy: Proxy, name: string): Step {
  return (stream) => {
    const match = mayPersist(stream) && /^(\d+)\.(\d+)\./.exec(rdpCookie(heldText(stream.request), name) ?? '');
    if (!match) return Outcome.Next;
    const bytes = Buffer.alloc(6);
    bytes.writeUInt32LE(Number(match[1]) >>> 0, 0);
    bytes.writeUInt16LE(Number(match[2]) & 0xffff, 4);
    const wanted = `${bytes.subarray(0, 4).join('.')}:${bytes.readUInt16BE(4)}`;
    stream.server = proxy.servers.find((server) => `${server.address}` === wanted && takesBack(server, stream));
    return Outcome.Next;
  };
}

export const rdpPersistence: Feature = {
  keywords: [rdpSettings],
  configureProxy(site) {
    const { cookie } = rdpSettings.read(site.proxy.section, site);
    if (cookie === undefined) return;
    site.proxy.stages.select.push(tracedStep(followRdpCookie(site.proxy, cookie), 'persist rdp-cookie', site));
  },
};
