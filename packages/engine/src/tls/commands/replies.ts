import { ConfigError } from '../../load/arguments.ts';
import { Refusal } from '../../services/cli/command.ts';
import { TlsSetupError } from '../pem-files.ts';

export function asLines(lines: readonly string[]): string {
  return lines.map((line) => `${line}\n`).join('');
}

/** Runs `work`, and turns what it finds wrong with a file or an option into a refusal. */
export async function refusing<T>(wording: (reason: string) => string, work: () => T | Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (error) {
    if (error instanceof TlsSetupError || error instanceof ConfigError) throw new Refusal(wording(error.message));
    throw error;
  }
}
