import { type Format, isValueItem, type ValueItem } from '../syntax/tree.ts';

/** A format whose literal text spells out a JSON object. */
export interface JsonTemplate {
  readonly slots: readonly { readonly item: ValueItem; readonly inString: boolean }[];
  /** The object, with a harmless value in each slot. */
  readonly skeleton: string;
}

export function jsonTemplate(format: Format): JsonTemplate | undefined {
  const opening = /^(?:%\{[^}]*\}o|@cee:| )*(?=\{ *")/.exec(format.source);
  if (!opening || format.encoding || format.faults.length > 0) return undefined;
  const slots: { item: ValueItem; inString: boolean }[] = [];
  let skeleton = '';
  let inString = false;
  for (const item of format.items) {
    if (isValueItem(item)) {
      slots.push({ item, inString });
      skeleton += '1';
    } else if (item.kind !== 'defaults') {
      skeleton += item.text;
      for (const [token] of item.text.matchAll(/\\.|"/g)) if (token === '"') inString = !inString;
    }
  }
  // Without a key, it is text that only begins like an object: {"%hr"}.
  return /" *:/.test(skeleton) ? { slots, skeleton: skeleton.slice(skeleton.indexOf('{')) } : undefined;
}
