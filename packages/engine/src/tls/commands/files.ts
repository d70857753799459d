import { type Command, Message, Refusal, type Request, Severity } from '../../services/cli/command.ts';
import type { Runtime } from '../../state/runtime.ts';
import { Inventory } from '../inventory.ts';
import type { Stored } from '../library.ts';
import { TlsSetupError } from '../pem-files.ts';
import { tlsGlobals } from '../settings.ts';
import { type Contents, type FileKind, TlsUpdates } from '../updates.ts';
import { AUTHORITIES, CERTIFICATES, type FileType, REVOCATIONS } from './file-types.ts';
import { asLines, refusing } from './replies.ts';

/** There is at most one for each kind of file, and it belongs to the process, not to a connection. */
class Transactions {
  readonly open: { [Kind in FileKind]?: Stored<Contents[Kind]> } = {};
}

const notice = (text: string): Message => new Message(`${text}\n`, Severity.Notice);

/** The commands for one kind of file, for the length of one of them. */
class FileDesk<Kind extends FileKind> {
  readonly #updates: TlsUpdates;
  readonly #transactions: { [Each in Kind]?: Stored<Contents[Each]> };

  constructor(
    private readonly type: FileType<Kind>,
    private readonly runtime: Runtime,
  ) {
    this.#updates = runtime.unit(TlsUpdates);
    this.#transactions = runtime.unit(Transactions).open;
  }

  show(name: string): string {
    const { type } = this;
    const open = this.#open;
    if (!name) {
      const line = ({ name, content }: Stored<Contents[Kind]>): string => name + type.summary(content);
      const files = [...this.#updates.shelf(type.kind).values()].map(line).sort();
      return asLines([...(open ? ['# transaction', `*${line(open)}`] : []), '# filename', ...files]);
    }
    const file = open && name === `*${open.name}` ? open : this.#find(name);
    if (!file) throw new Refusal(type.notFound);
    const isEmpty = type.kind === 'cert' && file.content.source === '';
    const status = isEmpty ? 'Empty' : this.#users(file) > 0 ? 'Used' : 'Unused';
    return asLines([`Filename: ${name}`, `Status: ${status}`, ...type.describe(file.content)]);
  }

  async new(name: string): Promise<Message> {
    if (this.#find(name)) throw new Refusal(`${this.#title} '${name}' already exists!`);
    await this.#updates.put.everywhere([this.type.kind, name, { pem: '' }]);
    return notice(this.type.created(name));
  }

  set(path: string, payload: string): Promise<Message> {
    const { type } = this;
    const [name, part] = this.#split(path);
    return refusing(
      (reason) => `${reason}\nCan't update ${path}!`,
      () => {
        const open = this.#open && this.#openFor(name);
        const file = open ?? this.#find(name);
        if (!file)
          throw new TlsSetupError(`Can't replace a ${type.noun} which is not referenced by the configuration!`);
        this.#transactions[type.kind] = { name, content: type.stage(file.content, payload, part, path) };
        return notice(type.staged(open ? 'updated' : 'created', name));
      },
    );
  }

  commit(name: string): Promise<string> {
    const { type } = this;
    return refusing(
      (reason) => `${reason}\nCan't commit ${name}!`,
      async () => {
        const open = this.#openFor(name);
        await this.#updates.put.everywhere([type.kind, name, type.toSource(open.content, name)]);
        if (this.#open === open) this.#transactions[type.kind] = undefined;
        return `Committing ${name}${'.'.repeat(this.#users(this.#find(name)))}\nSuccess!\n`;
      },
    );
  }

  abort(name: string): Message {
    const open = this.#open;
    if (!open) throw new Refusal('No ongoing transaction!');
    if (open.name !== name) {
      const attempt = `you are trying to abort a transaction for '${name}'`;
      throw new Refusal(`The ongoing transaction is about '${open.name}' but ${attempt}`);
    }
    this.#transactions[this.type.kind] = undefined;
    return new Message(`Transaction aborted for certificate '${name}'!\n`, Severity.Error);
  }

  async del(name: string): Promise<Message> {
    const { noun, kind } = this.type;
    const refusal = (reason: string): Refusal => new Refusal(`Can't remove the ${noun}: ${reason}`);
    const file = this.#find(name);
    if (this.#open?.name === name) throw refusal(`ongoing transaction for the ${noun} '${name}'`);
    if (!file) throw refusal(`${noun} '${name}' doesn't exist!\n`);
    if (this.#users(file) > 0) throw refusal(`${noun} '${name}' in use, can't be deleted!\n`);
    await this.#updates.remove.everywhere([kind, name]);
    return notice(`${this.#title} '${name}' deleted!`);
  }

  get #open(): Stored<Contents[Kind]> | undefined {
    return this.#transactions[this.type.kind];
  }

  get #title(): string {
    return this.type.noun.replace(/^c/, 'C');
  }

  #openFor(name: string): Stored<Contents[Kind]> {
    const open = this.#open;
    if (!open) throw new TlsSetupError('No ongoing transaction! !');
    if (open.name === name) return open;
    throw new TlsSetupError(`The ongoing transaction is about '${open.name}' but you are trying to set '${name}'`);
  }

  #find(name: string): Stored<Contents[Kind]> | undefined {
    return this.#updates.shelf(this.type.kind).get(name);
  }

  #users(file: Stored<unknown> | undefined): number {
    return file ? this.runtime.unit(Inventory).usersOf(file).length : 0;
  }

  /** `site.pem.key` is the key of `site.pem`. */
  #split(path: string): [name: string, part: string] {
    const [, stem, part] = /^(.+)\.(key|ocsp)$/.exec(path) ?? [];
    if (!part || this.type.kind !== 'cert' || this.#find(path)) return [path, ''];
    return [!this.#find(stem) && tlsGlobals(this.runtime).dropsExtension ? `${stem}.crt` : stem, part];
  }
}

function commandsFor<Kind extends FileKind>(type: FileType<Kind>): Command[] {
  const { kind, noun } = type;
  const change = (verb: 'new' | 'set' | 'commit' | 'abort' | 'del', help: string): Command => ({
    name: `${verb} ssl ${kind}`,
    usage: verb === 'set' ? '<file> <payload>' : '<file>',
    help,
    level: 'admin',
    run({ runtime, args: [name], payload }: Request) {
      if (!name) throw new Refusal(`'${verb} ssl ${kind}' expects a filename`);
      if (verb === 'set' && !payload)
        throw new Refusal(`'set ssl ${kind}' expects a filename and a ${noun} as a payload`);
      return new FileDesk(type, runtime)[verb](name, payload ?? '');
    },
  });
  return [
    {
      name: `show ssl ${kind}`,
      usage: '[<file>]',
      help: `list the ${noun}s, or describe one`,
      level: 'operator',
      run: ({ runtime, args: [name = ''] }) => new FileDesk(type, runtime).show(name),
    },
    change('new', `create an empty ${noun} in memory`),
    change('set', `stage new content for a ${noun}`),
    change('commit', `start to use a staged ${noun}`),
    change('abort', `drop a staged ${noun}`),
    change('del', `remove an unused ${noun} from memory`),
  ];
}

export const FILE_COMMANDS = [...commandsFor(CERTIFICATES), ...commandsFor(AUTHORITIES), ...commandsFor(REVOCATIONS)];
