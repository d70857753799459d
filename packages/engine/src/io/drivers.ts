import { NodeDriver } from './node/driver.ts';
import type { Driver } from './transport.ts';

/** Best first. The native ones are imported only when tried, since their modules throw where koffi is missing. */
const DRIVERS: Record<string, () => Promise<Driver>> = {
  io_uring: async () => new (await import('./native/uring-driver.ts')).UringDriver(),
  epoll: async () => new (await import('./native/epoll-driver.ts')).EpollDriver(),
  node: async () => new NodeDriver(),
};

const DRIVER_NAMES = Object.keys(DRIVERS);

const NATIVE_PLATFORM = process.platform === 'linux' && ['x64', 'arm64'].includes(process.arch);

/** Imports a module of native/, or gives undefined where those cannot run. */
export async function loadNative<Module>(load: () => Promise<Module>): Promise<Module | undefined> {
  return NATIVE_PLATFORM ? load().catch(() => undefined) : undefined;
}

/** Opens the named driver or throws; with no name, the best one that works here. */
export async function openDriver(name?: string): Promise<Driver> {
  if (name) {
    if (!DRIVER_NAMES.includes(name)) throw new Error(`there is no such driver; try ${DRIVER_NAMES.join(', ')}`);
    return DRIVERS[name]();
  }
  for (const candidate of DRIVER_NAMES) {
    const driver = await loadNative(DRIVERS[candidate]);
    if (driver) return driver;
  }
  return new NodeDriver();
}

/** The names of those that work here, best first. */
export async function availableDrivers(): Promise<string[]> {
  const names = new Set<string>();
  for (const name of DRIVER_NAMES) {
    const driver = await loadNative(DRIVERS[name]);
    driver?.close();
    if (driver) names.add(name);
  }
  return [...names.add('node')];
}
