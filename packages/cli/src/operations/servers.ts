import { setTimeout as sleep } from 'node:timers/promises';
import { formatDuration, quantity } from '../output/units.ts';
import type { RuntimeClient } from '../runtime/client.ts';
import type { Stat } from '../runtime/replies/stats.ts';
import { at, RefusedError, UsageError } from '../support/errors.ts';

export type ServerChange = ['state', 'ready' | 'drain' | 'maint'] | ['weight', string];

export type ServerReport = {
  /** As `backend/server`. */
  server: string;
  status: string;
  weight: number;
  /** In progress or queued. */
  sessions: number;
};

const POLL_MS = 200;

/** `weight` is the effective one, which lags while a server is in maintenance. `uweight` is what was set. */
function report({ pxname, svname, status, weight, uweight, scur, qcur }: Stat): ServerReport {
  return {
    server: `${pxname}/${svname}`,
    status,
    weight: Number(uweight ?? weight),
    sessions: Number(scur) + Number(qcur),
  };
}

async function listServers(client: RuntimeClient): Promise<ServerReport[]> {
  return (await client.stats()).filter(({ type }) => type === 2).map(report);
}

function globToPattern(glob: string): RegExp {
  if (!/^[^/]+\/[^/]+$/.test(glob)) {
    throw new UsageError(`'${glob}' is not BACKEND/SERVER`, {
      hint: `For that server in every backend, write '*/${glob}'.`,
    });
  }
  const source = glob.replace(/[^\w/]/g, (character) => ({ '*': '[^/]*', '?': '[^/]' })[character] ?? `\\${character}`);
  return new RegExp(`^${source}$`);
}

/** The servers that the globs name. Every glob must name one, so that a typo changes nothing at all. */
async function selectServers(client: RuntimeClient, globs: string[]): Promise<string[]> {
  const patterns = globs.map(globToPattern);
  const names = (await listServers(client)).map(({ server }) => server);
  const missed = globs.find((_, index) => !names.some((name) => patterns[index].test(name)));
  if (missed === undefined) return names.filter((name) => patterns.some((pattern) => pattern.test(name)));
  const near = (await import('@haproxyctl/logfmt')).suggest(missed, names);
  throw new RefusedError(`No such server: nothing matches '${missed}'`, { hint: near && `Did you mean '${near}'?` });
}

async function reportOn(client: RuntimeClient, names: string[]): Promise<ServerReport[]> {
  return (await listServers(client)).filter(({ server }) => names.includes(server));
}

/** Changes the servers that the globs name, and reads back how they stand. */
export async function changeServers(
  client: RuntimeClient,
  globs: string[],
  change: ServerChange,
): Promise<ServerReport[]> {
  const names = await selectServers(client, globs);
  for (const [index, name] of names.entries()) {
    await client.send(['set', 'server', name, ...change]).catch((error) => {
      throw at(index === 0 ? name : `${name} (after ${names.slice(0, index).join(', ')} changed)`, error);
    });
  }
  return reportOn(client, names);
}

/** Drains servers, and waits until their sessions have ended. A `limit` of 0 waits for ever. */
export function drainAndWait(
  client: RuntimeClient,
  globs: string[],
  limit: number,
  onProgress: (text: string) => void,
): Promise<ServerReport[]> {
  // After a reload the new worker would report no sessions, and would not be draining either.
  return client.pinned(async () => {
    const start = performance.now();
    let servers = await changeServers(client, globs, ['state', 'drain']);
    for (let told = ''; ; ) {
      const busy = servers.filter(({ sessions }) => sessions > 0);
      if (busy.length === 0) return servers;
      const left = busy.map(({ server, sessions }) => `${sessions} on ${server}`).join(', ');
      if (limit > 0 && performance.now() - start >= limit) {
        throw new RefusedError(`timed out after ${formatDuration(limit)} with sessions left: ${left}`, {
          hint: `Draining goes on. Wait again, or cut them with 'haproxyctl shutdown sessions server ${busy[0].server}'.`,
        });
      }
      if (left !== told) onProgress(`waiting for sessions to end: ${left}`);
      told = left;
      await sleep(POLL_MS);
      servers = await reportOn(
        client,
        servers.map(({ server }) => server),
      );
    }
  });
}

export function describeServers(servers: ServerReport[]): string[] {
  return servers.map(
    ({ server, status, weight, sessions }) =>
      `${server}: ${status}, weight ${weight}, ${quantity(sessions, 'session')}`,
  );
}
