import { readFileSync } from 'node:fs';

/** The id of a user or group that the system's own files list. */
export function findAccount(kind: 'user' | 'group', name: string): number | undefined {
  const line = readFileSync(kind === 'user' ? '/etc/passwd' : '/etc/group', 'latin1')
    .split('\n')
    .find((entry) => entry.startsWith(`${name}:`));
  return line === undefined ? undefined : Number(line.split(':')[2]);
}
