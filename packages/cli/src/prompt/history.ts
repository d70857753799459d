import { appendFile, mkdir } from 'node:fs/promises';
import { homedir } from 'node:os';
import { dirname, join } from 'node:path';
import { findCommand } from '../runtime/catalog/index.ts';
import { payloadOpening } from '../runtime/words.ts';
import { writeFileAtomically } from '../support/atomic-write.ts';
import { FileError, ifMissing } from '../support/file-error.ts';
import { readTextFile, splitLines } from '../support/text-file.ts';
import { clausesOf, wordOf } from './language/tokens.ts';

const VERSION = 1;
const LIMIT = 2000;

/** Beyond the commands known to hold one: whatever calls itself a secret, or looks like one. */
const SECRETS = [
  /(passw|secret|token|(api|tls|cookie)[-_]?key|bearer|authoriz|credential)\S*\s+[^\s|]/i,
  /(passw|secret|token|api[-_]?key)\w*[=:(]\S/i,
  /-----BEGIN|\beyJ[\w-]{10,}\.|:\/\/[^\s/]+:[^\s/]+@/,
];

function holdsSecret(line: string): boolean {
  const secretCommand = clausesOf(line).some(({ words }) => findCommand(words.map(wordOf))?.secret);
  return secretCommand || SECRETS.some((secret) => secret.test(line));
}

/** What may be kept on disk of an entry. A payload never is: that is how private keys travel. */
export function withoutSecrets(entry: string): string | undefined {
  const lines = entry.split('\n');
  const payloadAt = lines.findIndex((line) => payloadOpening(line));
  const kept = payloadAt < 0 ? lines : lines.slice(0, payloadAt + 1);
  return entry.startsWith(' ') || kept.some(holdsSecret) ? undefined : kept.join('\n');
}

export function historyPath(env: NodeJS.ProcessEnv = process.env): string {
  const state = env.XDG_STATE_HOME || join(homedir(), '.local', 'state');
  return env.HAPROXYCTL_HISTORY ?? join(state, 'haproxyctl', 'history.jsonl');
}

interface Entry {
  line: string;
  failed: boolean;
}

const toRecord = ({ line, failed }: Entry): string =>
  `${JSON.stringify({ version: VERSION, line, failed: failed || undefined })}\n`;

function fromRecord(record: string): Entry | undefined {
  try {
    const { version, line, failed } = JSON.parse(record);
    if (version !== VERSION || typeof line !== 'string') return undefined;
    return { line: line.replace(/[^\P{Cc}\n]/gu, ''), failed: failed === true };
  } catch {
    return undefined;
  }
}

/**
 * The lines entered, oldest first and each once. The file is a log of JSON lines that is appended to, so several
 * prompts can share it, and a damaged record costs only itself.
 */
export class History {
  readonly #entries = new Map<string, Entry>();
  readonly #warn: (message: string) => void;
  #path: string;
  #endsMidRecord = false;

  /** With an empty `path`, or after a warning, the history lasts for this run only. */
  constructor(path: string, warn: (message: string) => void) {
    this.#path = path;
    this.#warn = warn;
  }

  get entries(): string[] {
    return [...this.#entries.keys()];
  }

  get successes(): string[] {
    return [...this.#entries.values()].filter(({ failed }) => !failed).map(({ line }) => line);
  }

  load(): Promise<void> {
    return this.#withFile(async (path) => {
      const text = (await readTextFile(path).catch(ifMissing))?.text ?? '';
      const records = splitLines(text);
      for (const entry of records.slice(-LIMIT).map(fromRecord)) if (entry) this.#remember(entry);
      this.#endsMidRecord = /[^\n]$/.test(text);
      if (records.length <= 2 * LIMIT) return;
      // What this release cannot read may be a later one's, and stays.
      const kept = records.filter((record, index) => index >= records.length - LIMIT || !fromRecord(record));
      await writeFileAtomically(path, `${kept.join('\n')}\n`);
    });
  }

  async add(text: string, failed = false): Promise<void> {
    if (!text.trim()) return;
    this.#remember({ line: text.trim(), failed });
    const kept = withoutSecrets(text.trimEnd());
    if (!kept) return;
    await this.#withFile(async (path) => {
      await mkdir(dirname(path), { recursive: true, mode: 0o700 });
      await appendFile(path, (this.#endsMidRecord ? '\n' : '') + toRecord({ line: kept, failed }), { mode: 0o600 });
      this.#endsMidRecord = false;
    });
  }

  #remember(entry: Entry): void {
    this.#entries.delete(entry.line);
    this.#entries.set(entry.line, entry);
  }

  async #withFile(work: (path: string) => Promise<void>): Promise<void> {
    if (!this.#path) return;
    try {
      await work(this.#path);
    } catch (error) {
      const { message } = error instanceof FileError ? error : new FileError('write', this.#path, error);
      this.#warn(`History will not be kept: ${message}`);
      this.#path = '';
    }
  }
}
