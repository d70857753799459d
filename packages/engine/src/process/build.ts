import type { ReadOptions } from '../config/environment.ts';
import { loadNative } from '../io/drivers.ts';
import { REFERENCE } from '../state/product.ts';

const ALWAYS = ['CRYPT_H', 'GETADDRINFO', 'LIBCRYPT', 'OPENSSL', 'PROMEX', 'THREAD', 'ZLIB'];
const NATIVE = ['ACCEPT4', 'CPU_AFFINITY', 'EPOLL', 'LINUX_SPLICE', 'LINUX_TPROXY', 'SYSTEMD', 'TFO', 'TPROXY'];

/** What `version_atleast()` and `feature()` answer on the engine, on this machine. */
export async function engineBuild(): Promise<Required<Pick<ReadOptions, 'release' | 'features'>>> {
  const native = await loadNative(() => import('../io/native/system.ts'));
  return { release: REFERENCE.version, features: [...ALWAYS, ...(native ? NATIVE : [])].sort() };
}
