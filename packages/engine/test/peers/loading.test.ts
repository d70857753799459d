import { expect, test } from 'vitest';
import { parseConfig } from '../../src/config/index.ts';
import { load } from '../../src/process/load.ts';
import { StickTables } from '../../src/state/stick-table/registry.ts';

const TABLE = 'table t type ip size 10';

function loadSection(lines: string[], localPeer = 'a', before = '') {
  const text = `${before}peers mesh\n${[...lines, TABLE].map((line) => `  ${line}\n`).join('')}`;
  const { loader, runtime } = load(parseConfig([{ file: 'a.cfg', text }], { localPeer }));
  return {
    diagnostics: loader.diagnostics.map(({ severity, message }) => `${severity}: ${message}`),
    listens: runtime.internalFrontends.flatMap(({ listeners }) => listeners.map(({ socket }) => `${socket.address}`)),
    tables: [...runtime.unit(StickTables).byName.keys()],
  };
}

test.each([
  [['peer a 127.0.0.1:1', 'peer b 127.0.0.1:2']],
  [['server a 127.0.0.1:1', 'server b 127.0.0.1:2 source 127.0.0.2']],
  [['bind 127.0.0.1:1', 'server a', 'server b 127.0.0.1:2']],
  [['default-bind backlog 5', 'bind 127.0.0.1:1', 'server b 127.0.0.1:2']],
  [['disabled', 'peer a 127.0.0.1:1', 'enabled']],
])('%j listens as the local peer', (lines) => {
  expect(loadSection(lines)).toEqual({ diagnostics: [], listens: ['127.0.0.1:1'], tables: ['mesh/t'] });
});

test('options for balancing and checks draw a warning', () => {
  const { diagnostics } = loadSection(['default-server inter 1s', 'peer a 127.0.0.1:1', 'peer b 127.0.0.1:2']);
  expect(diagnostics).toEqual(["warning: 'inter' has no effect on a peer"]);
});

test('-L wins over localpeer', () => {
  const { listens } = loadSection(['peer a 127.0.0.1:1', 'peer b 127.0.0.1:2'], 'b', 'global\n  localpeer a\n');
  expect(listens).toEqual(['127.0.0.1:2']);
});

test('a section that is disabled, or lacks the local peer, keeps its tables to itself', () => {
  const alone = { listens: [], tables: ['mesh/t'] };
  expect(loadSection(['disabled', 'bind 127.0.0.1:1 backlog 5', 'server a'])).toEqual({ ...alone, diagnostics: [] });
  expect(loadSection(['peer b 127.0.0.1:2'])).toEqual({
    ...alone,
    diagnostics: ["warning: no peer of 'mesh' is named 'a', so its tables are not shared"],
  });
});

test.each([
  [['peer a 127.0.0.1:1', 'server a 127.0.0.1:2'], "there already is a peer named 'a'"],
  [['peer a 127.0.0.1:1', 'server b'], "the peer 'b' has no address"],
  [['peer a 127.0.0.1:1', 'bind 127.0.0.1:2'], "the local peer 'a' has both an address and a 'bind' line"],
  [['server a'], "the local peer 'a' has neither an address nor a 'bind' line"],
  [['peer a 127.0.0.1:1', 'peer b 127.0.0.1'], "'127.0.0.1' has no port"],
  [['peer a 127.0.0.1:1', 'peer b 127.0.0.1:2 track b/s'], "the engine does not support 'track' here"],
  [['peer a 127.0.0.1:1', 'peer b 127.0.0.1:2 sll'], "unknown server option 'sll'"],
  [['peer a 127.0.0.1:1', TABLE], "there already is a stick table named 'mesh/t'"],
])('%j is refused', (lines, message) => {
  expect(loadSection(lines).diagnostics).toEqual([`error: ${message}`]);
});
