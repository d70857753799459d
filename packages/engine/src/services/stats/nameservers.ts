import { COUNTERS, type Nameserver } from '../../backend/resolvers/nameserver.ts';
import { Resolvers } from '../../backend/resolvers/sections.ts';
import type { Runtime } from '../../state/runtime.ts';
import { type Field, LARGE_GAUGE } from './field.ts';
import { formatTable, type Layout, type Style } from './formats.ts';

interface NameserverRow {
  readonly section: string;
  readonly nameserver: Nameserver;
}

const FIELDS: readonly Field<NameserverRow>[] = [
  { name: 'id', tags: 'CGP:str', description: 'Name of the nameserver', read: ({ nameserver }) => nameserver.name },
  { name: 'pid', tags: 'CGP:str', description: 'Name of its resolvers section', read: ({ section }) => section },
  ...COUNTERS.map(
    (counter): Field<NameserverRow> => ({
      name: counter === 'snd_error' ? 'send_error' : counter,
      tags: LARGE_GAUGE,
      description: `Queries that show resolvers counts as ${counter}`,
      read: ({ nameserver }) => nameserver.counters[counter],
    }),
  ),
];

const LAYOUT: Layout<NameserverRow> = { groups: [FIELDS], fieldsOf: () => FIELDS, prefixOf: () => 'N.' };

/** `show stat domain resolvers` */
export function formatNameservers(runtime: Runtime, style: Style): Iterable<string> {
  const rows = [...runtime.unit(Resolvers).byName.values()].flatMap(({ name, settings }) =>
    settings.nameservers.map((nameserver) => ({ section: name, nameserver })),
  );
  return formatTable(LAYOUT, rows, style);
}
