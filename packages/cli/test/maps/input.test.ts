import { expect, test } from 'vitest';
import { toText } from '../../src/maps/entries.ts';
import { type InputOptions, parseInput } from '../../src/maps/input/read-input.ts';

function read(name: string, content: string | Buffer, options?: InputOptions) {
  return parseInput(name.includes('acl') ? 'acl' : 'map', Buffer.from(content), name, options);
}

test.each<[string, string | Buffer, InputOptions?]>([
  ['a.map', '# heading\n\n  b.test \t café au lait  \n7 x'],
  ['a.map', '\ufeff# heading\r\nb.test café au lait\r\n7 x\r\n'],
  ['a.map', 'b.test café au lait\r7 x\r'],
  ['a.map', Buffer.from('\ufeffb.test café au lait\r\n7 x', 'utf16le')],
  ['a.csv', 'b.test,café au lait\n7,x\n'],
  ['a.csv', 'Key;Value;\r\n"b.test" ; "café au lait";\r\n;;\r\n 7 ; x ;'],
  ['a.csv', 'sep=|\nb.test|café au lait\n# a comment, with a comma\n7|x'],
  ['a.csv', 'note,value,key\n"two\nlines",café au lait,b.test\n,x,7'],
  ['a.csv', 'host,backend\nb.test,café au lait\n7,x'],
  ['a.csv', 'Kunde,Ziel\nb.test,café au lait\n7,x', { header: true }],
  ['a.csv', Buffer.from('b.test,café au lait\n7,x', 'latin1'), { encoding: 'windows-1252' }],
  ['a.tsv', 'key\tvalue\nb.test\tcafé au lait\n7\tx\n'],
  ['a.json', '{"b.test": "caf\\u00e9 au lait", "7": "x"}'],
  ['a.json', '[{"key": "b.test", "value": "café au lait"}, [7, "x"]]'],
  ['feed', 'b.test,café au lait\n7,x'],
  ['feed', 'key\tvalue\nb.test\tcafé au lait\n7\tx'],
  ['feed', '[\n  ["b.test", "café au lait"], ["7", "x"]]'],
])('%s as people save it: %j', async (name, content, options) => {
  expect(toText((await read(name, content, options)).entries.text)).toBe('b.test café au lait\n7 x\n');
});

test.each([
  ['a.acl', '# bots\nSome Bot  \r\n[a-z]+, too\n'],
  ['acl.csv', 'pattern,added\nSome Bot,today\n"[a-z]+, too",\n'],
  ['acl.json', '["Some Bot", {"pattern": "[a-z]+, too"}]'],
])('%s holds patterns', async (name, content) => {
  expect((await read(name, content)).entries.text).toBe('Some Bot\n[a-z]+, too\n');
});

test.each<[string, string | Buffer, string]>([
  ['a.map', 'a 1\n\nb\n', 'a.map:3: "b" has no value'],
  ['a.map', 'a 1\n\ufeffb 2\n', 'a.map:2: the key starts with a byte-order mark'],
  ['a.map', '<!DOCTYPE html>\n<p>Not found</p>', 'a.map:1: this is a web page'],
  ['a.map', '{"a": "1"}', 'a.map looks like JSON'],
  ['a.csv', 'a,1\nSome Bot,2', 'a.csv:2: the key "Some Bot" holds a space'],
  ['a.csv', 'a,1\nb,"2\n3"', 'a.csv:2: the value of "b" holds a line break'],
  ['a.csv', 'a,1\nb,"2', 'a.csv:2: a quoted cell is not closed'],
  ['a.csv', 'a,1\nb,2,5', 'a.csv:2: the row has 3 cells instead of 2'],
  ['a.csv', 'host,backend,owner\na,1,me', 'a.csv:1: there are 3 columns'],
  ['a.csv', Buffer.from('a,1\nb,é', 'latin1'), 'a.csv:2: the text is not UTF-8'],
  ['a.json', '[\n["a", "1"],\n{"key": "b"}\n]', "a.json:3: 0 must have required property 'value'"],
  ['a.json', '{\n"a": "1",\n"b": 1.10}', 'a.json:3: b must be string or integer or boolean'],
  ['a.json', '{\n"a": "1",\n"b": "2', 'a.json:3: not valid JSON'],
  ['a.json', '[["a", "1"],]', 'not valid JSON'],
  ['a.json', '[["a", "1"]] [["b", "2"]]', 'a.json:1: not valid JSON'],
  ['acl.json', '{"a": "1"}', 'acl.json: must be array'],
])('%s is refused with the place and the cause: %j', async (name, content, message) => {
  await expect(read(name, content)).rejects.toThrow(message);
});

test.each<[string, string | Buffer, string]>([
  ['a.map', 'a 1\nb 2\na 3', 'a.map:3: "a" is given twice'],
  ['a.map', 'a 1\n  # not a comment', 'a.map:2: this line is an entry'],
  ['a.map', Buffer.from('a é', 'latin1'), 'a.map:1: the text is not UTF-8; its bytes are kept'],
  ['a.csv', 'host,backend\na,1', 'a.csv:1: this row was skipped as a header'],
  ['a.csv', 'Kunde,Ziel\na,1', 'a.csv:1: this row was read as an entry'],
])('%s is read with a warning: %j', async (name, content, warning) => {
  expect((await read(name, content)).warnings).toEqual([expect.stringContaining(warning)]);
});
