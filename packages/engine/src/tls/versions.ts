import type { SecureVersion } from 'node:tls';
import { each, type Field } from '../load/keywords.ts';
import { TlsSetupError } from './pem-files.ts';

const VERSIONS = ['SSLv3', 'TLSv1.0', 'TLSv1.1', 'TLSv1.2', 'TLSv1.3'] as const;
const NODE_NAMES = [undefined, 'TLSv1', 'TLSv1.1', 'TLSv1.2', 'TLSv1.3'] as const;
const SUFFIXES = ['sslv3', 'tlsv10', 'tlsv11', 'tlsv12', 'tlsv13'];
const USUAL_MINIMUM = VERSIONS.indexOf('TLSv1.2');

/** Places in VERSIONS. */
export interface Bounds {
  readonly min?: number;
  readonly max?: number;
}

const bounds: Field<Bounds> = {
  keywords: ['ssl-min-ver', 'ssl-max-ver', ...SUFFIXES.map((suffix) => `force-${suffix}`)],
  initial: {},
  read(args, _site, previous) {
    const { keyword } = args.setting;
    const forced = SUFFIXES.indexOf(keyword.replace('force-', ''));
    if (forced >= 0) return { min: forced, max: forced };
    return { ...previous, [keyword === 'ssl-min-ver' ? 'min' : 'max']: VERSIONS.indexOf(args.oneOf(VERSIONS)) };
  },
};

const DISABLING = SUFFIXES.map((suffix) => `no-${suffix}`);

export const versionFields = {
  bounds,
  disabledVersions: each(DISABLING, ({ setting }) => DISABLING.indexOf(setting.keyword)),
};

export interface VersionRange {
  readonly minVersion: SecureVersion;
  readonly maxVersion: SecureVersion;
}

/** As in HAProxy, a stated bound voids every `no-…`, and the range ends at its first hole. */
export function versionRange({ min, max }: Bounds, disabled: readonly number[]): VersionRange {
  const highest = max ?? VERSIONS.length - 1;
  const range: SecureVersion[] = [];
  for (let version = min ?? Math.min(USUAL_MINIMUM, highest); version <= highest; version++) {
    const name = NODE_NAMES[version];
    if (name && ((min ?? max) !== undefined || !disabled.includes(version))) range.push(name);
    else if (range.length > 0) break;
  }
  if (range.length === 0) throw new TlsSetupError('these options leave no version of TLS enabled');
  return { minVersion: range[0], maxVersion: range[range.length - 1] };
}
