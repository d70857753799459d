import { expect, test } from 'vitest';
import { scratchFolder } from '../../../../test/support/programs.ts';
import { parseConfig } from '../../src/config/index.ts';
import { load } from '../../src/process/load.ts';

function diagnosticsOf(lines: string) {
  const folder = scratchFolder({ 'nets.lst': '# networks\n10.0.0.0/8\n10.0.0.0/33\n', 'a.map': 'a 1\nb x\n' });
  const config = parseConfig(
    [{ file: 'a.cfg', text: `frontend web\n  mode http\n  bind 127.0.0.1:1\n  ${lines}\n` }],
    {},
  );
  return load(config, { folder }).loader.diagnostics.map(({ message, hint }) =>
    hint ? `${message}; ${hint}` : message,
  );
}

test.each([
  ['acl a src -f nets.lst', "line 3 of 'nets.lst': '10.0.0.0/33' is not a valid IPv4 or IPv6 address"],
  ['acl a src -f none.lst', "cannot read 'none.lst'"],
  ['acl a path,map_str_int(a.map) 1', "line 2 of 'a.map': unable to parse 'x'"],
  ['acl a path -f a.map\n  acl b path,map(a.map) 1', "'a.map' is used both as a map and as a list of patterns"],
  ['acl a var(txn.a) x', "this sample has no matching method of its own; name one, as in '-m str'"],
  ['acl a path_reg (?>a)', "regex '(?>a)' is invalid (the engine does not support '(?>')"],
  ['acl a path,lowr x', "the engine has no converter named 'lowr'; did you mean 'lower'?"],
  ['acl a req.body,add(1) 1', "'add' needs a sample of type sint, and bin cannot become one"],
  ['acl a path,field(0,/) x', "in 'field': the index starts at 1"],
  ['acl a sc_conn_cur(3) 1', "in 'sc_conn_cur': argument 1 must be a number from 0 to 2, not '3'"],
  ['acl admin path /a\n  http-request deny if admn', "there is no ACL named 'admn' in 'web'; did you mean 'admin'?"],
  ['http-request track-sc0 src', "'web' has no stick table"],
  ['http-request set-var(a) src', "'a' is not a variable"],
  ['http-request return string hi', "a reply with a body needs a 'content-type'"],
  ['http-response deny if { path /a }', "this ACL will never match: 'path' has no value at this point"],
  ['errorfile 503 a.map', "'a.map' is not an HTTP response"],
  ['stick-table type ip size 1 store conn_rate', "'conn_rate' needs a period"],
])('%j is reported with its cause', (lines, message) => {
  expect(diagnosticsOf(lines)).toContainEqual(expect.stringContaining(message));
});
