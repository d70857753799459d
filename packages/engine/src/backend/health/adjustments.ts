/** Changes that the stats socket and agents both ask for in words. Each gives HAProxy's complaint, if it has one. */

import type { Server } from '../../state/server.ts';
import { adjust } from './transitions.ts';

const HEAVIEST = 256;

/** A weight, or a percentage of the configured one. */
export function changeWeight(server: Server, text = ''): string | undefined {
  const [, digits, unit] = /^([+-]?\d+)(.*)/s.exec(text) ?? [];
  if (!text) return 'Require <weight> or <weight%>.\n';
  if (!digits) return 'Empty weight string empty or preceded by garbage';
  const number = Number(digits);
  const isRelative = unit.startsWith('%');
  if (isRelative && number < 0) return 'Relative weight must be positive.\n';
  if (!isRelative && (number < 0 || number > HEAVIEST))
    return 'Absolute weight can only be between 0 and 256 inclusive.\n';
  if (!isRelative && unit) return 'Trailing garbage in weight string';
  const weight = isRelative ? Math.min(HEAVIEST, Math.floor((server.initialWeight * number) / 100)) : number;
  if (server.proxy.backend.isStatic && weight !== 0 && weight !== server.initialWeight) {
    return "Backend is using a static LB algorithm and only accepts weights '0%' and '100%'.\n";
  }
  adjust(server, { weight });
  return undefined;
}

export function changeMaxConnections(server: Server, text = ''): string | undefined {
  const [, digits, rest] = /^([+-]?\d+)(.*)/s.exec(text) ?? [];
  if (!text) return 'Require <maxconn>.\n';
  if (!digits) return 'maxconn string empty or preceded by garbage';
  if (rest) return 'Trailing garbage in maxconn string';
  adjust(server, { maxConnections: Math.max(0, Math.min(Number(digits), 2 ** 31 - 1)) });
  return undefined;
}
