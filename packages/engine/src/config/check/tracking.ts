import type { Section, ServerLine, Word } from '../model.ts';
import { quoted } from '../text.ts';
import type { Context } from './context.ts';
import { isOn, lastOf } from './facts.ts';
import { ownerOfServer, resolveServer } from './references.ts';

const DISABLE_ON_404 = 'http-check disable-on-404';

/** Checks every server that takes its state from another with `track`. */
export function checkTracking(context: Context): void {
  const links = new Map<ServerLine, { name: Word; tracked: ServerLine }>();
  for (const section of context.config.sections) {
    if (context.factsOf(section).disabled) continue;
    for (const [index, server] of section.servers.entries()) {
      // The slots of a template share one line.
      if (server.incomplete || server.place === section.servers[index - 1]?.place) continue;
      const name = lastOf(server, 'track')?.args[0];
      const tracked = name && resolveServer(context, section, name);
      if (name && tracked && checkLink(context, section, server, name, tracked)) links.set(server, { name, tracked });
    }
  }

  // Each chain is followed once, and taken out of the map on the way.
  for (let [server] of links) {
    const chain = new Set<ServerLine>();
    for (let link = links.get(server); link; link = links.get(server)) {
      links.delete(server);
      chain.add(server);
      server = link.tracked;
      if (!chain.has(server)) continue;
      const message = `tracking ${quoted(link.name.text)} leads back to this server`;
      context.findings.error('conflict', link.name, message, "give one server of the loop 'check' instead");
    }
  }
}

/** Returns whether the link is sound in itself. */
function checkLink(context: Context, section: Section, server: ServerLine, name: Word, tracked: ServerLine): boolean {
  const disablesOn404 = (proxy = section): boolean => context.factsOf(proxy).keywords.has(DISABLE_ON_404);
  if (isOn(server, 'check')) {
    context.findings.error('conflict', name, "a server cannot have both 'check' and 'track'");
  } else if (!isOn(tracked, 'check') && !isOn(tracked, 'agent-check') && !lastOf(tracked, 'track')) {
    context.findings.error('missing-setting', name, `${quoted(name.text)} has no check to track`, "add 'check' to it");
  } else if (disablesOn404() !== disablesOn404(ownerOfServer(context, section, name))) {
    const message = `only one of this backend and that of ${quoted(name.text)} has '${DISABLE_ON_404}'`;
    context.findings.error('conflict', name, message, 'put it in both, or in neither');
  } else return true;
  return false;
}
