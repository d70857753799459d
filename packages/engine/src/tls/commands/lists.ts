import { dirname } from 'node:path';
import { type Command, Message, Refusal, type Request, Severity } from '../../services/cli/command.ts';
import type { Runtime } from '../../state/runtime.ts';
import { type CertificateList, CertificateLists, formatListEntry, listName, parseListLine } from '../crt-list.ts';
import { Inventory } from '../inventory.ts';
import { Library } from '../library.ts';
import { TlsSetupError } from '../pem-files.ts';
import { TlsUpdates } from '../updates.ts';
import { asLines, refusing } from './replies.ts';

function findList(runtime: Runtime, name: string): CertificateList {
  const list = runtime.unit(CertificateLists).byName.get(listName(name));
  if (!list) throw new TlsSetupError(`crt-list '${name}' does not exist!`);
  return list;
}

function show({ runtime, args }: Request): string {
  const { byName } = runtime.unit(CertificateLists);
  const numbered = args[0] === '-n';
  const name = args[Number(numbered)];
  if (!name && numbered) throw new Refusal("'show ssl crt-list -n' expects a filename or a directory");
  if (!name) return asLines([...byName.keys()].sort());
  const list = byName.get(listName(name));
  if (!list) throw new Refusal("didn't find the specified filename");
  return asLines([`# ${listName(name)}`, ...list.entries.map((entry) => formatListEntry(entry, numbered))]);
}

async function add(runtime: Runtime, name: string, text: string): Promise<string> {
  const list = findList(runtime, name);
  const library = runtime.unit(Library);
  if (text.includes('\n')) throw new TlsSetupError('only one line of payload is supported!');
  const line = await refusing(
    (reason) => `Can't edit the crt-list: parsing [CLI:1]: ${reason}`,
    () => parseListLine(text, list.word.place),
  );
  const file = library.keyPairs.has(line.file.text) ? line.file : library.keyPairName(line.file);
  if (list.kind === 'folder' && dirname(file.text) !== listName(name)) {
    throw new TlsSetupError(
      `'${name}' is a directory, certificate path '${file.text}' must contain the directory path`,
    );
  }
  if (list.kind === 'folder' && line.options.length + line.filters.length > 0) {
    throw new TlsSetupError('this is a directory, SSL configuration and filters are not allowed');
  }
  const stored = library.keyPairs.get(file.text);
  if (!stored?.content.leaf)
    throw new TlsSetupError(`certificate '${file.text}' ${stored ? 'is empty' : 'does not exist'}!`);
  await runtime.unit(TlsUpdates).addToList.everywhere([listName(name), { ...line, file }]);
  return `Inserting certificate '${file.text}' in crt-list '${listName(name)}'.\nSuccess!\n`;
}

/** `stated` is a certificate's name, perhaps with `:LINE`. Gives the entry's index. */
function findEntry(list: CertificateList, stated: string, runtime: Runtime): number {
  const [, name, line] = /^(.*?)(?::(\d+))?$/s.exec(stated) ?? [];
  if (!runtime.unit(Library).keyPairs.has(name)) throw new TlsSetupError(`certificate '${name}' does not exist!`);
  const named = list.entries.filter(({ keyPair }) => keyPair.name === name);
  const found = named.filter(({ number }) => line === undefined || number === Number(line));
  if (found.length === 1) return list.entries.indexOf(found[0]);
  const numbers = `preceded by colons (${named.map(({ number }) => number).join(', ')})!`;
  if (named.length === 0)
    throw new TlsSetupError(`certificate '${name}' does not exist in crt-list '${list.word.text}'!`);
  throw new TlsSetupError(
    line === undefined
      ? `found the certificate '${name}' in several entries, please specify a line number ${numbers}`
      : `found a certificate '${name}' but the line number is incorrect, please specify a correct line number ${numbers}`,
  );
}

async function remove(runtime: Runtime, name: string, stated: string): Promise<Message> {
  const list = findList(runtime, name);
  const index = findEntry(list, stated, runtime);
  const entry = list.entries[index];
  const dependents = runtime
    .unit(Inventory)
    .serving(list)
    .filter(({ defaultEntry }) => defaultEntry === entry);
  if (dependents.length > 0) {
    const lines = asLines(dependents.map(({ line: { place } }) => `\t- ${place.file}:${place.line}`));
    const reason = 'it is used as default certificate by the following frontends';
    throw new TlsSetupError(`certificate '${entry.keyPair.name}' cannot be deleted, ${reason}:\n${lines}`);
  }
  await runtime.unit(TlsUpdates).removeFromList.everywhere([listName(name), index]);
  return new Message(`Entry '${entry.keyPair.name}' deleted in crtlist '${listName(name)}'!\n`, Severity.Notice);
}

export const LIST_COMMANDS: Command[] = [
  {
    name: 'show ssl crt-list',
    usage: '[-n] [<list>]',
    help: 'list the certificate lists, or the lines of one',
    level: 'admin',
    run: show,
  },
  {
    name: 'add ssl crt-list',
    usage: '<list> <cert>|<payload>',
    help: 'add a certificate to a list',
    level: 'admin',
    run({ runtime, args: [name, file], payload }) {
      const text = payload?.trim() || file;
      if (!name || !text) throw new Refusal("'add ssl crtlist' expects a filename and a certificate name");
      return refusing(
        (reason) => `Can't edit the crt-list: ${reason}`,
        () => add(runtime, name, text),
      );
    },
  },
  {
    name: 'del ssl crt-list',
    usage: '<list> <cert>[:<line>]',
    help: 'remove a certificate from a list',
    level: 'admin',
    run({ runtime, args: [name, file] }) {
      if (!file) throw new Refusal("'del ssl crtlist' expects a filename and a certificate name");
      return refusing(
        (reason) => `Can't delete the entry: ${reason}`,
        () => remove(runtime, name, file),
      );
    },
  },
];
