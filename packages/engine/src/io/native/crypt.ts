import { createRequire } from 'node:module';
import type * as Koffi from 'koffi';

/** `struct crypt_data` takes 32 KiB in libxcrypt, and took 128 KiB and a little in glibc. */
const WORKSPACE_BYTES = 132 * 1024;

export type Crypt = (password: string, setting: string) => string;

const terminated = (text: string): Buffer => Buffer.from(`${text}\0`, 'latin1');

/** The system's own crypt(3), where koffi and libcrypt are at hand. Unlike its neighbours, this module always loads. */
export function loadSystemCrypt(): Crypt | undefined {
  try {
    const koffi: typeof Koffi = createRequire(import.meta.url)('koffi');
    const crypt = koffi.load('libcrypt.so.1').func('const char *crypt_r(const void *, const void *, void *)');
    const workspace = Buffer.alloc(WORKSPACE_BYTES);
    return (password, setting) =>
      password.includes('\0') ? '' : (crypt(terminated(password), terminated(setting), workspace) ?? '');
  } catch {
    return undefined;
  }
}
