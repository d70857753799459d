import type { RuntimeClient } from './client.ts';

export type Outcome<T> = { client: RuntimeClient } & ({ ok: true; value: T } | { ok: false; error: unknown });

/** Runs the same work on every node at once. One node's failure does not stop the others. */
export function onEach<T>(fleet: RuntimeClient[], work: (client: RuntimeClient) => Promise<T>): Promise<Outcome<T>[]> {
  return Promise.all(
    fleet.map(async (client): Promise<Outcome<T>> => {
      try {
        return { client, ok: true, value: await work(client) };
      } catch (error) {
        return { client, ok: false, error };
      }
    }),
  );
}
