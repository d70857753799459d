import type { Question } from '@haproxyctl/engine';
import { Flags, type Interfaces } from '@oclif/core';
import { UsageError } from '../support/errors.ts';
import { readTextFile } from '../support/text-file.ts';

/** Those that curl has are spelled as it spells them. */
export const questionFlags = {
  method: Flags.string({ char: 'X', aliases: ['request'], summary: 'The method. Default: GET, or POST with --data.' }),
  header: Flags.string({ char: 'H', multiple: true, helpValue: "'NAME: VALUE'", summary: 'A header of the request.' }),
  data: Flags.string({ char: 'd', aliases: ['body'], summary: 'The body, or @FILE.' }),
  src: Flags.string({ helpValue: 'IP[:PORT]', summary: "The client's address. Default: 192.0.2.1." }),
  dst: Flags.string({ helpValue: 'IP', summary: "The address that the URL's host stands for." }),
  frontend: Flags.string({ summary: "The frontend. Default: the one that listens on the URL's port." }),
  tls: Flags.boolean({ summary: 'Use TLS whatever the scheme.' }),
  sni: Flags.string({ summary: "The TLS server name, or '' for none. Default: the URL's host." }),
  alpn: Flags.string({ helpValue: 'A,B', summary: 'The protocols that the TLS client offers. Default: http/1.1.' }),
  table: Flags.string({ multiple: true, helpValue: "'TABLE KEY TYPE=VALUE…'", summary: 'An entry of a stick table.' }),
  down: Flags.string({
    multiple: true,
    helpValue: 'BACKEND[/SERVER]',
    summary: 'A server that is down, or all of a backend.',
  }),
  'response-status': Flags.integer({ summary: "The status of the server's response. Default: 200." }),
  'response-header': Flags.string({
    multiple: true,
    helpValue: "'NAME: VALUE'",
    summary: "A header of the server's response.",
  }),
};

function readHeader(line: string): [name: string, value: string] {
  const colon = line.indexOf(':');
  if (colon < 1) throw new UsageError(`'${line}' is not a header`, { hint: "Write it as 'Name: value'." });
  return [line.slice(0, colon), line.slice(colon + 1).trim()];
}

function readTables(entries: readonly string[]): Question['tables'] {
  const tables = new Map<string, Record<string, Record<string, string>>>();
  for (const entry of entries) {
    const [, name, key, data] = /^\s*(\S+)\s+(\S.*?)((?:\s+[\w[\]]+=\S+)*)\s*$/.exec(entry) ?? [];
    if (!name)
      throw new UsageError(`'${entry}' is not a table's entry`, { hint: "Write it as 'web 192.0.2.1 gpc0=1'." });
    const values = [...data.matchAll(/([^\s=]+)=(\S+)/g)].map(([, type, value]) => [type, value]);
    tables.set(name, { ...tables.get(name), [key]: Object.fromEntries(values) });
  }
  return Object.fromEntries(tables);
}

export async function questionOf(
  url: string,
  flags: Omit<Interfaces.InferredFlags<typeof questionFlags>, 'json'>,
): Promise<Question> {
  const { method, data, src, dst, frontend, tls, sni, down } = flags;
  return {
    ...{ url, method, src, dst, frontend, tls, sni, down },
    headers: flags.header?.map(readHeader),
    body: data?.startsWith('@') ? (await readTextFile(data.slice(1))).text : data,
    alpn: flags.alpn?.split(',').filter(Boolean),
    tables: readTables(flags.table ?? []),
    response: { status: flags['response-status'], headers: flags['response-header']?.map(readHeader) },
  };
}
