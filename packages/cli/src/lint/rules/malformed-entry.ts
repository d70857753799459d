import { BYTE_ORDER_MARK, patternFault, quoted } from '@haproxyctl/engine/config';
import { type Objection, type PatternList, remarksOnEntries } from '../outline/pattern-files.ts';
import type { WarningRule } from '../rule.ts';

function faultOf({ keys, values, kind, method, valueType }: PatternList, index: number): [string, string] | undefined {
  const key = keys[index];
  if (key.startsWith(BYTE_ORDER_MARK)) {
    return ["the file's byte order mark is read as part of this key", 'save the file as UTF-8 without a mark'];
  }
  if (key.startsWith('#') || (kind === 'acl' && /\s#/.test(key))) {
    return ['this is not read as a comment', "a comment has a line of its own, with the '#' in the first column"];
  }
  if (kind === 'acl' && /[ \t]$/.test(key)) return ['the blank at the end is part of this pattern', 'remove it'];
  const keyFault = method && patternFault(method, key, kind === 'map');
  if (keyFault) return [`${quoted(key)} ${keyFault}`, 'HAProxy refuses to start with this file'];
  if (kind === 'acl') return undefined;
  const value = values[index];
  if (value === '') return [`${quoted(key)} has no value`, 'a line is a key, then spaces or a tab, then a value'];
  const valueFault = (valueType === 'int' || valueType === 'ip') && patternFault(valueType, value, true);
  return valueFault ? [`${quoted(value)} ${valueFault}`, `this map's values are read as '${valueType}'`] : undefined;
}

function* malformedIn(list: PatternList): Iterable<Objection> {
  if (/^(fffe|feff)$/.test(list.bytes.toString('hex', 0, 2))) {
    yield { index: 0, message: 'this file is UTF-16, which HAProxy cannot read', hint: 'save it as UTF-8' };
    return;
  }
  for (const index of list.keys.keys()) {
    const fault = faultOf(list, index);
    if (fault) yield { index, message: fault[0], hint: fault[1] };
  }
}

export const malformedEntry: WarningRule = {
  name: 'malformed-entry',
  summary: 'A line of a map or ACL file is not read as it was meant',
  explanation: `A key that is no address, number or regex where one is needed; a map entry without a value; a comment that
does not start in the first column; a byte order mark.`,
  wrong: `frontend web
  bind :80
  http-request deny if { src -f noted.acl }`,
  right: `frontend web
  bind :80
  http-request deny if { src -f blocked.acl }`,
  files: { 'noted.acl': '192.0.2.7 # scanner\n', 'blocked.acl': '# scanner\n192.0.2.7\n' },

  check: (outline) => remarksOnEntries(outline, malformedIn),
};
