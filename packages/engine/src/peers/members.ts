// A `peers` section has two spellings: `peer` lines, or a `bind` and `server` lines. This turns both into the second.
import { Findings } from '../config/diagnostics.ts';
import type { BindLine, Section, ServerLine, Setting, Word } from '../config/model.ts';
import { readOptions } from '../config/settings.ts';
import { quoted } from '../config/text.ts';
import { ConfigError } from '../load/arguments.ts';
import type { Loader } from '../load/loader.ts';

export interface Members {
  /** Where the local peer listens. */
  readonly binds: readonly BindLine[];
  /** The local peer's line may have an empty address. */
  readonly servers: readonly ServerLine[];
}

function optionsOf(line: 'bind' | 'server', words: readonly Word[], loader: Loader): readonly Setting[] {
  const findings = new Findings();
  const { settings } = readOptions(line, words, findings);
  for (const { place, message, hint } of findings.list) loader.error(place, message, hint);
  return settings;
}

function linesOf({ settings }: Section, keyword: string): Setting[] {
  return settings.filter((setting) => setting.keyword === keyword);
}

function peerLines(section: Section, loader: Loader): ServerLine[] {
  return linesOf(section, 'peer').flatMap(({ place, args: [name, address, ...options] }) => {
    if (!address) return [];
    const defaults = section.defaultServer.settings.filter((setting) => setting.place.line < place.line);
    const settings = [...defaults, ...optionsOf('server', options, loader)];
    return { name: name.text, place, address, settings, fromTemplate: false };
  });
}

function checkMembers(servers: readonly ServerLine[], localName: string, hasBind: boolean): void {
  for (const [index, { name, place, address }] of servers.entries()) {
    if (servers.findIndex((other) => other.name === name) < index) {
      throw new ConfigError(`there already is a peer named ${quoted(name)}`, place);
    }
    if (address.text === '' && name !== localName) {
      const hint = `only the local peer, which is ${quoted(localName)}, takes its address from 'bind'`;
      throw new ConfigError(`the peer ${quoted(name)} has no address`, place, hint);
    }
    if (name === localName && hasBind === (address.text !== '')) {
      const problem = hasBind ? "both an address and a 'bind' line" : "neither an address nor a 'bind' line";
      throw new ConfigError(`the local peer ${quoted(name)} has ${problem}`, place);
    }
  }
}

/** Undefined if this process is not among them. */
export function readMembers(section: Section, localName: string, loader: Loader): Members | undefined {
  const servers = [...peerLines(section, loader), ...section.servers].sort((a, b) => a.place.line - b.place.line);
  checkMembers(servers, localName, section.binds.length > 0);
  const local = servers.find(({ name }) => name === localName);
  const stated = local?.address.text ? [{ place: local.place, address: local.address, settings: [] }] : section.binds;
  if (stated.length === 0) return undefined;
  if (!local) {
    const { place } = stated[0];
    const { settings } = section.defaultServer;
    servers.unshift({ name: localName, place, address: { text: '', place }, settings, fromTemplate: false });
  }
  const defaults = linesOf(section, 'default-bind').flatMap(({ args }) => optionsOf('bind', args, loader));
  return { binds: stated.map((line) => ({ ...line, settings: [...defaults, ...line.settings] })), servers };
}
