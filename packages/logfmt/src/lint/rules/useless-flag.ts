import { FLAGS, isFlagName } from '../../syntax/flags.ts';
import { isAvailable } from '../../syntax/releases.ts';
import { suggest } from '../../syntax/suggest.ts';
import { type DefaultsItem, type Flag, isValueItem, type ValueItem } from '../../syntax/tree.ts';
import { isEncoded, isQuotable, tagOf } from '../items.ts';
import type { FormatRule, Report, Subject } from '../rule.ts';

type Complaint = Pick<Report, 'message' | 'help'> | undefined;

function checkSpelling({ skipped, sign, name }: Flag, { release }: Subject): Complaint {
  if (skipped.trim()) return { message: `'${skipped.trim()}' is skipped`, help: 'Put a comma between flags.' };
  if (!isFlagName(name)) {
    const known = Object.keys(FLAGS);
    const guess = name.length > 1 ? suggest(name, known) : known.find((flag) => flag === name.toUpperCase());
    const help = guess ? `Did you mean '${sign || '+'}${guess}'?` : `The flags are ${known.join(', ')}.`;
    return { message: `unknown flag '${sign}${name}' does nothing`, help };
  }
  if (!sign) return { message: `the flag '${name}' has no sign, and does nothing`, help: `Write '+${name}'.` };
  if (isAvailable(FLAGS[name], release)) return undefined;
  return { message: `HAProxy ${release} ignores the flag '${name}'`, help: `It came with ${FLAGS[name].since}.` };
}

function checkEffect({ sign, name }: Flag, item: ValueItem | DefaultsItem, { use }: Subject): Complaint {
  if (sign !== '+' || item.kind === 'defaults') return undefined;
  const nothing = (where: string, help = 'Remove it.'): Complaint => ({
    message: `'+${name}' does nothing ${where}`,
    help,
  });
  const onItem = item.kind === 'tag' ? `on '%${item.name}'` : 'on an expression';
  if (name === 'bin') return nothing('on a single item', "Set it for the whole format: '%{+bin}o'.");
  if (name === 'X' && !tagOf(item)?.hex)
    return nothing(onItem, item.kind === 'tag' ? undefined : "Use the converter 'hex'.");
  if (name !== 'Q' && name !== 'E') return undefined;
  if (isEncoded(item)) return nothing('on an encoded value');
  if (!isQuotable(item)) return nothing(onItem, name === 'Q' ? 'Remove it, or write the quotes as text.' : undefined);
  if (name === 'Q' && item.kind === 'expression' && use === 'unique-id-format')
    return nothing(`${onItem} in a unique ID`);
  return undefined;
}

export const uselessFlag: FormatRule = {
  name: 'useless-flag',
  severity: 'warning',
  summary: 'A flag does nothing.',
  explanation:
    'HAProxy skips flags that it does not know or that have no sign. Numbers and dates are never quoted or escaped, ' +
    'and only some tags have a hexadecimal form.',
  example: { bad: '%{+Z}ci %{+Q}ST', good: '%{+X}ci %ST' },
  *check(subject) {
    for (const item of subject.format.items) {
      if (!isValueItem(item) && item.kind !== 'defaults') continue;
      for (const flag of item.flags) {
        const complaint = checkSpelling(flag, subject) ?? checkEffect(flag, item, subject);
        if (complaint) yield { ...complaint, span: flag.span };
      }
    }
  },
};
