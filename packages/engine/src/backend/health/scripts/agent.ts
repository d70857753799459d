import { type CheckResult, CheckStatus } from '../../../state/check-state.ts';
import type { Server } from '../../../state/server.ts';
import { changeMaxConnections, changeWeight } from '../adjustments.ts';
import { CheckTargets } from '../connection.ts';
import type { Script } from '../probe.ts';
import { setAdminState } from '../transitions.ts';

const KINDS = {
  health: /^(up|down|fail|stopped)$/i,
  admin: /^(ready|drain|maint)$/i,
  weight: /^\d.*%/,
  limit: /^maxconn:/i,
};

/** Acts on an agent's line. Of two words of one kind the later counts, and what follows `#` is a description. */
function obey(server: Server, line: string): CheckResult {
  const [, orders, description] = /^([^#]*)#?\s*(.*)/s.exec(line) ?? [];
  const words = orders.split(/[ \t,]+/).filter(Boolean);
  const [health, admin, weight, limit] = Object.values(KINDS).map((kind) =>
    words.findLast((word) => kind.test(word))?.toLowerCase(),
  );
  const unknown = words.find((word) => !Object.values(KINDS).some((kind) => kind.test(word)));
  if (admin === 'ready' || admin === 'drain' || admin === 'maint') setAdminState(server, admin);
  const complaints = [
    weight && changeWeight(server, weight),
    limit && changeMaxConnections(server, limit.slice('maxconn:'.length)),
  ];
  const warning = complaints.find(Boolean)?.trimEnd();
  const say = (text: string, detail: string | undefined): string => (detail ? `${text} (${detail})` : text);
  if (health) {
    server.agent?.update({ health: health === 'up' ? server.agent.fullHealth : 0 });
    return {
      status: health === 'up' ? CheckStatus.L7OK : CheckStatus.L7STS,
      info: say(`via agent : ${health}`, description || unknown || warning),
    };
  }
  if (unknown) return { status: CheckStatus.CHECKED, info: say(`agent reports an error : ${unknown}`, description) };
  return { status: CheckStatus.CHECKED, info: warning && say(`agent warns : ${warning}`, description) };
}

export function agentScript(server: Server): Script {
  const connection = { place: server.line.place, usesServerOptions: false };
  return {
    connections: [],
    async run(probe) {
      await probe.connect(connection);
      const { agentGreeting } = server.unit(CheckTargets);
      if (agentGreeting) probe.send(agentGreeting);
      // Half a line could be half a number, so it is never acted on.
      const line = await probe.receive((input) => /^[^\r\n]*(?=[\r\n])/.exec(input)?.[0]);
      return server.agent?.enabled ? obey(server, line) : { status: CheckStatus.CHECKED };
    },
  };
}
