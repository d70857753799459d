import { STANDARD_FORMATS } from '../catalog/standard-formats.ts';
import type { TagField } from '../catalog/tags.ts';
import { checked } from './builder.ts';
import { type BuildOptions, buildFormat } from './fields.ts';

export const PRESETS = ['tcp', 'http', 'https', 'clf', 'json'] as const;
export type Preset = (typeof PRESETS)[number];

const ROUTE = ['client_ip', 'client_port', 'frontend', 'backend', 'server'] as const;
// biome-ignore format: a list of words
const JSON_FIELDS: Record<'http' | 'tcp', readonly TagField[]> = {
  tcp: ['accept_date', ...ROUTE, 'time_queue', 'time_connect', 'time_total', 'bytes_read', 'termination_state', 'retries'],
  http: [
    'request_date', ...ROUTE, 'method', 'uri', 'http_version', 'status', 'bytes_read',
    'time_request', 'time_queue', 'time_connect', 'time_response', 'time_active', 'termination_state', 'retries',
  ],
};

/** A ready-made format. Throws a `FormatError` if the release would refuse it in that mode. */
export function presetFormat(preset: Preset, { release, mode = 'http' }: Omit<BuildOptions, 'as'> = {}): string {
  if (preset === 'json') return buildFormat(JSON_FIELDS[mode], { as: 'json', release, mode });
  return checked(STANDARD_FORMATS[preset === 'clf' && mode === 'tcp' ? 'tcpClf' : preset], { release, mode });
}
