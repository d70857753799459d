/** The HAProxy releases that the tools know, oldest first. */
export const RELEASES = ['2.4', '2.6', '2.8', '3.0', '3.2', '3.4'] as const;
export type Release = (typeof RELEASES)[number];
export const NEWEST_RELEASE: Release = '3.4';

/** The releases that have something. Both ends are included, and a missing end is open. */
export interface Availability {
  readonly since?: Release;
  readonly until?: Release;
}

export function isRelease(text: string): text is Release {
  return (RELEASES as readonly string[]).includes(text);
}

export function isAtLeast(release: Release, floor: Release): boolean {
  return RELEASES.indexOf(release) >= RELEASES.indexOf(floor);
}

export function isAvailable({ since, until }: Availability, release: Release): boolean {
  return (!since || isAtLeast(release, since)) && (!until || isAtLeast(until, release));
}
