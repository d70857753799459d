import { type ServerAction, ServerActions } from '../../../backend/health/actions.ts';
import type { Runtime } from '../../../state/runtime.ts';
import { backendsOf, findNamed } from '../../servers/lookup.ts';
import { isInScope, type PageSettings } from './settings.ts';

/** By the form's `action`. One without a label is an old name, which scripts still send. */
export const ADMIN_ACTIONS = new Map<string, readonly [action: ServerAction, label?: string]>([
  ['ready', ['ready', 'Set to ready']],
  ['drain', ['drain', 'Drain']],
  ['maint', ['maint', 'Put in maintenance']],
  ['dhlth', ['disable-health', 'Health: stop checking']],
  ['ehlth', ['enable-health', 'Health: check again']],
  ['hrunn', ['health-up', 'Health: force up']],
  ['hnolb', ['health-stopping', 'Health: force NOLB']],
  ['hdown', ['health-down', 'Health: force down']],
  ['dagent', ['disable-agent', 'Agent: stop checking']],
  ['eagent', ['enable-agent', 'Agent: check again']],
  ['arunn', ['agent-up', 'Agent: force up']],
  ['adown', ['agent-down', 'Agent: force down']],
  ['shutdown', ['shutdown-sessions', 'End all sessions']],
  ['disable', ['enter-maintenance']],
  ['enable', ['leave-maintenance']],
  ['stop', ['drain']],
  ['start', ['ready']],
]);

/** By the code that follows `;st=`, with the tone in which the page says it. */
export const RESULTS = {
  DONE: ['good', 'The action was applied.'],
  NONE: ['warn', 'Nothing changed. Choose an action, and servers that it applies to.'],
  PART: [
    'warn',
    'The action was applied to some of the servers. The others are unknown, or it does not apply to them.',
  ],
  ERRP: ['bad', 'Nothing changed: the action, the backend or the servers are unknown.'],
  EXCD: ['bad', 'Nothing changed: the request is larger than a buffer. Choose fewer servers at a time.'],
  DENY: ['bad', 'Nothing changed: you may not change servers here.'],
} as const;

export type Result = keyof typeof RESULTS;

/** Runs a posted form: `b` is a backend's name or `#id`, and each `s` one of its servers. */
export async function runAdminForm(runtime: Runtime, settings: PageSettings, body: string): Promise<Result> {
  const form = new URLSearchParams(body);
  const [backendName, actionName, names] = [form.get('b'), form.get('action'), form.getAll('s')];
  const backend = findNamed(backendsOf(runtime), backendName ?? '');
  const [action] = ADMIN_ACTIONS.get(actionName ?? '') ?? [];
  if (backendName !== null && !(backend && isInScope(settings, backend))) return 'ERRP';
  if (actionName && !action) return 'ERRP';
  if (!backend || !action || names.length === 0) return 'NONE';
  const servers = names.flatMap((name) => findNamed(backend.servers, name) ?? []);
  if (servers.length === 0) return 'ERRP';
  let applied = 0;
  for (const server of servers) {
    if (await runtime.unit(ServerActions).run(server, action, 'changed from Web interface')) applied++;
  }
  return applied === names.length ? 'DONE' : applied > 0 ? 'PART' : 'NONE';
}
