import { loadNative } from '../../io/drivers.ts';
import { FatalError } from '../program/flags.ts';

/** Takes the assignments of sd_notify(3). */
export type Notify = (...assignments: string[]) => void;

export async function systemdNotifier(): Promise<Notify> {
  const path = process.env.NOTIFY_SOCKET?.replace(/^@/, '\0');
  if (!path) return () => {};
  const native = await loadNative(() => import('../../io/native/process.ts'));
  if (!native) throw new FatalError('-Ws needs Linux and the koffi package. Without them, use -W and Type=simple.');
  return (...assignments) => {
    try {
      native.sendLocalDatagram(path, assignments.join('\n'));
    } catch {
      // The proxy must go on even if systemd is not listening.
    }
  };
}
