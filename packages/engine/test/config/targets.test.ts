import { expect, test } from 'vitest';
import { errors } from './support.ts';

test.each([
  ['global\n nbproc 2', '2.4', '2.6', '2:old-spelling'],
  ['backend b\n option forwarded', '2.8', '2.6', '2:unavailable-keyword'],
  ['backend b\n mode log', '3.0', '2.8', '2:unavailable-keyword'],
  ['backend b\n server s :1 init-state up', '3.2', '3.0', '2:unavailable-keyword'],
  ['backend b\n http-after-response set-log-level silent', '2.8', '2.6', '2:unavailable-keyword'],
  ['crt-store\n crt-base /a', '3.0', '2.8', '1:unavailable-keyword'],
  ['program p\n command /a', '3.2', '3.4', '1:unavailable-keyword'],
  ['frontend a\nbackend a', '3.2', '3.4', '2:duplicate-name'],
] as const)('%j starts on %s and not on %s', (text, accepting, refusing, error) => {
  expect([errors(`${text}\n`, accepting), errors(`${text}\n`, refusing)]).toEqual([[], [error]]);
});

test('no variable, file, user or host needs to exist', () => {
  const text = `global
  user nobody-at-all
  lua-load /none.lua
listen "$NAME"
  mode "$MODE"
  bind "$ADDRESS" ssl "$TLS"
  timeout client "$TIME"
  acl a src -f /none.lst "$NETWORK"
  http-request lua.gate if a { lua.test }
  default_backend "$BACKEND"
  server s none.invalid:"$PORT" check "\${OPTIONS[*]}"
`;
  expect(errors(text)).toEqual([]);
});
