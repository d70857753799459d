import type { Scope, Section, ServerLine, Setting } from '../model.ts';

export function lastOf({ settings }: Scope, ...keywords: string[]): Setting | undefined {
  return settings.findLast(({ keyword }) => keywords.includes(keyword));
}

/** Whether the last word on a server's option is `option` rather than `no-option`. */
export function isOn(scope: Scope, option: string): boolean {
  return lastOf(scope, option, `no-${option}`)?.keyword === option;
}

/** Of these lines, the last decides how servers are checked. */
export function namesKindOfCheck({ keyword }: Setting): boolean {
  return /^option \S+(?:chk|-check)$/.test(keyword);
}

/** What other lines ask about a section again and again, gathered once so that checking stays linear. */
export interface Facts {
  /** Undefined where it hangs on a variable that is not set. */
  readonly mode: string | undefined;
  readonly disabled: boolean;
  /** The last line of each keyword. */
  readonly keywords: ReadonlyMap<string, Setting>;
  readonly servers: ReadonlyMap<string, ServerLine>;
  readonly hasVariableServers: boolean;
  /** Its checks say where they connect, or are commands. */
  readonly checksNeedNoPort: boolean;
  readonly checksSpeakHttp: boolean;
  readonly captureSlots: Readonly<Record<'request' | 'response', number>>;
  /** Of a userlist. */
  readonly members: Readonly<Record<'user' | 'group', ReadonlySet<string>>>;
}

export function gatherFacts(section: Section): Facts {
  const { settings, servers } = section;
  const mode = lastOf(section, 'mode')?.args[0];
  const namesOf = (keyword: string): Set<string> =>
    new Set(settings.filter((setting) => setting.keyword === keyword).map(({ args }) => args[0]?.text));
  const slots = settings.map(sideOfCapture);
  return {
    mode: mode?.unset ? undefined : (mode?.text ?? 'tcp'),
    disabled: lastOf(section, 'disabled', 'enabled')?.keyword === 'disabled',
    keywords: new Map(settings.map((setting) => [setting.keyword, setting])),
    servers: new Map(servers.toReversed().map((server) => [server.name, server])),
    hasVariableServers: servers.some(({ name }) => name.includes('$')),
    checksNeedNoPort: settings.some(needsNoPort),
    checksSpeakHttp: settings.findLast(namesKindOfCheck)?.keyword === 'option httpchk',
    captureSlots: {
      request: slots.filter((side) => side === 'request').length,
      response: slots.filter((side) => side === 'response').length,
    },
    members: { user: namesOf('user'), group: namesOf('group') },
  };
}

function needsNoPort({ keyword, args }: Setting): boolean {
  const isAimed = keyword.endsWith('-check connect') && args.some(({ text }) => text === 'port' || text === 'addr');
  return isAimed || keyword === 'option external-check';
}

/** `request` or `response`, if the line declares a capture slot. */
function sideOfCapture({ keyword, args }: Setting): string | undefined {
  if (keyword === 'declare capture') return args[0]?.text;
  if (keyword.startsWith('capture ')) return keyword.split(' ')[1];
  return args[0]?.text === 'capture' && args[2]?.text === 'len' ? 'request' : undefined;
}
