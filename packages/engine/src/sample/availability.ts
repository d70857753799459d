import { checkExpression, parseExpression } from '@haproxyctl/logfmt';
import type { Place } from '../config/model.ts';
import { ConfigError } from '../load/arguments.ts';
import type { Site } from '../load/loader.ts';
import type { Phase } from './context.ts';

/** A `listen` plays both parts at once, so its rules may use what either part has. */
function phasesOf({ proxy }: Site, phase: Phase): Phase[] {
  const sided = /^(?:frontend|backend)(-(?:tcp|http)-re.*)/.exec(phase);
  return sided && proxy.isFrontend && proxy.isBackend
    ? ([`frontend${sided[1]}`, `backend${sided[1]}`] as Phase[])
    : [phase];
}

function objection(fetch: string, site: Site, phase: Phase): { message: string; help?: string } | undefined {
  const findings = checkExpression(parseExpression(fetch), { release: '2.6', places: phasesOf(site, phase) });
  return findings.find(({ kind }) => kind === 'place');
}

/** Whether the data that a fetch reads exists in this phase. */
export function isAvailable(fetch: string, site: Site, phase: Phase): boolean {
  return objection(fetch, site, phase) === undefined;
}

export function requireAvailable(fetch: string, place: Place, site: Site, phase: Phase): void {
  const finding = objection(fetch, site, phase);
  if (finding) throw new ConfigError(finding.message, place, finding.help);
}
