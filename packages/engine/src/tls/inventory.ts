import type { BindLine } from '../config/model.ts';
import type { Runtime } from '../state/runtime.ts';
import type { Credentials } from './credentials.ts';
import type { CertificateList } from './crt-list.ts';
import type { Stored } from './library.ts';
import { Originator } from './originator.ts';
import type { Terminator } from './terminator.ts';

/** Everything in one thread that speaks TLS. */
export class Inventory {
  /** The listeners of one line share theirs. */
  readonly terminators = new Map<BindLine, Terminator>();

  constructor(private readonly runtime: Runtime) {}

  serving(list: CertificateList): Terminator[] {
    return [...this.terminators.values()].filter(({ lists }) => lists.includes(list));
  }

  usersOf(file: Stored<unknown>): Credentials[] {
    const offers = [...this.terminators.values()].flatMap(({ offers }) => [...offers.values()]);
    const originators = this.runtime.proxies.flatMap(({ servers }) => servers.map((one) => one.findUnit(Originator)));
    const outgoing = originators.flatMap((originator) => (originator?.inUse ? [originator.credentials] : []));
    return [...offers, ...outgoing].filter((credentials) => credentials.uses(file));
  }
}
