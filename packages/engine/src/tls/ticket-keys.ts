import { createHash, randomFillSync } from 'node:crypto';
import type { Word } from '../config/model.ts';
import { fromBase64, toBuffer } from '../sample/bytes.ts';
import type { Runtime } from '../state/runtime.ts';
import { Library, loading } from './library.ts';
import { TlsSetupError } from './pem-files.ts';

const NAME_LENGTH = 16;
const KEY_LENGTHS = [48, 80];
/** The one before, the one in use, and the next. */
const KEPT = 3;

/** Node takes a name and 32 bytes, so the secret of either length is boiled down to that. */
function nodeKey(key: string): Buffer {
  const bytes = toBuffer(key);
  return Buffer.concat([bytes.subarray(0, NAME_LENGTH), createHash('sha256').update(bytes).digest()]);
}

/** A ring of keys, oldest first. All of them open tickets, and the last but one seals them. */
export class TicketKeys {
  #forNode: Buffer[];

  constructor(
    readonly name: string,
    public keys: readonly string[],
  ) {
    this.#forNode = keys.map(nodeKey);
  }

  get sealing(): Buffer {
    return this.#forNode.at(-2) ?? this.#forNode[0];
  }

  /** A ticket starts with the name of its key. */
  opening(ticket: string | undefined): Buffer {
    const named = this.keys.findIndex((key) => ticket?.startsWith(key.slice(0, NAME_LENGTH)));
    return this.#forNode[named] ?? this.sealing;
  }

  rotate(next: string): void {
    this.keys = [...this.keys.slice(1), next];
    this.#forNode = this.keys.map(nodeKey);
  }
}

function parseKeys(text: string): string[] {
  const keys = text.split('\n').flatMap((line, index) => {
    const key = fromBase64(line.trim());
    if (key === undefined || (key !== '' && !KEY_LENGTHS.includes(key.length))) {
      throw new TlsSetupError(`line ${index + 1} is not a key of 48 or 80 bytes in base64`);
    }
    return key || [];
  });
  if (keys.length < KEPT) throw new TlsSetupError(`it must hold at least ${KEPT} keys`);
  if (keys.some(({ length }) => length !== keys[0].length)) throw new TlsSetupError('its keys differ in length');
  return keys.slice(-KEPT);
}

export class TicketKeyFiles {
  /** A file's place here is its id on the stats socket. */
  readonly files: TicketKeys[] = [];
  /** For listeners without a file. It is the same in all threads, so that a ticket is good in each. */
  readonly random: TicketKeys;

  constructor(private readonly runtime: Runtime) {
    const shared = Buffer.from(runtime.memory.buffer(KEY_LENGTHS[0]));
    if (runtime.isMainThread) randomFillSync(shared);
    this.random = new TicketKeys('', [shared.toString('latin1')]);
  }

  load(word: Word): TicketKeys {
    const known = this.files.find(({ name }) => name === word.text);
    if (known) return known;
    const file = new TicketKeys(
      word.text,
      loading(word, () => parseKeys(this.runtime.unit(Library).read(word))),
    );
    this.files.push(file);
    return file;
  }
}
