import { COMMANDS, syntaxOf } from './catalog/index.ts';
import { LEVELS, type Level } from './catalog/spec.ts';
import { type Command, nameOf } from './command.ts';
import { withoutSeverity } from './connection.ts';
import { CommandRefusedError } from './errors.ts';

const ERROR_SEVERITY = /^\[(?:[0-3]|emerg|alert|crit|err)\]: /;
/** A master passes on no severity, and some refusals never carry one, so their wording counts too. */
const COMPLAINT =
  /^(?:Unknown |Permission denied|No such |Can(?:'t|not) |Could(?:n't| not) |Unable to |Invalid |Missing |Require|Expect|Failed|This command |Out of memory|'[^'\n]+' (?:expects|requires|only supports)|[^\n:=]{0,40}(?:not found|doesn't exist|does not exist))/i;

/**
 * Severity alone cannot tell: an unknown command is `info`, and a change of address is `warning` whether or not it
 * worked. So each command's row says what its success looks like.
 */
export function isSuccess({ spec, effect }: Command, reply: string): boolean {
  if (ERROR_SEVERITY.test(reply)) return false;
  const text = withoutSeverity(reply).replace(/^\s+/, '');
  const success = spec?.success ?? (spec && effect !== 'read' ? 'silence' : 'no complaint');
  if (success === 'silence') return text === '' || text === 'Done.\n';
  return success === 'no complaint' ? !COMPLAINT.test(text) : success.test(text);
}

export interface Peer {
  version: string;
  level: Level;
  isMaster: boolean;
}

function levelHint(command: Command, { level, isMaster }: Peer): string {
  const wanted = level === 'user' ? (command.spec?.level ?? 'operator') : 'admin';
  const remedy = isMaster
    ? `Add ',level,${wanted}' to the master's -S option`
    : `Put 'level ${wanted}' on its 'stats socket' line`;
  return `This socket is at level ${level}, and '${nameOf(command)}' needs ${wanted}. ${remedy}, or use another socket.`;
}

async function unknownHint(command: Command, { version, isMaster }: Peer): Promise<string | undefined> {
  const { spec, words, route } = command;
  if (!isMaster && (route || spec?.answeredBy === 'master')) {
    return 'That needs the master socket. Start HAProxy with -W -S /run/haproxy-master.sock, and pass that path to -s.';
  }
  if (spec?.since && Number.parseFloat(version) < Number(spec.since)) {
    return `'${spec.name}' needs HAProxy ${spec.since} or later, and this is ${version}.`;
  }
  if (spec) return undefined;
  const { suggest } = await import('@haproxyctl/logfmt');
  const names = COMMANDS.map(({ name }) => name);
  const near = [3, 2, 1].map((length) => suggest(words.slice(0, length).join(' '), names)).find(Boolean);
  return near && `Did you mean '${near}'?`;
}

/** HAProxy's refusal, with the way out where one is known. */
export async function refusal(command: Command, reply: string, peer: Peer): Promise<CommandRefusedError> {
  const text = withoutSeverity(reply);
  // Some commands blame a low level on something else, such as a lack of memory.
  const tooLow = LEVELS.indexOf(peer.level) < LEVELS.indexOf(command.spec?.level ?? 'user');
  if (text.startsWith('Permission denied') || (tooLow && text.startsWith("Can't allocate")))
    return new CommandRefusedError(text, { hint: levelHint(command, peer) });
  if (text.startsWith('Unknown command')) {
    const hint = await unknownHint(command, peer);
    // HAProxy's own guesses run to a screenful, and add nothing to a precise hint.
    return new CommandRefusedError(text, { hint, message: hint && `Unknown command: '${nameOf(command)}'` });
  }
  const mode = /restricted to (\w+) mode/.exec(text)?.[1];
  if (mode)
    return new CommandRefusedError(text, { hint: `Send '${mode}-mode on' first, as in: exec '${mode}-mode on; …'` });
  const misused = command.spec && /^(?:Require|Missing|Expect|'.*' (?:expects|requires))/.test(text);
  return new CommandRefusedError(text, {
    hint: command.spec && misused ? `Usage: ${syntaxOf(command.spec)}` : undefined,
  });
}
