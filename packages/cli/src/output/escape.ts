// C0, DEL and C1 drive a terminal. The bidirectional overrides reorder what it shows.
const CONTROL = /[\x00-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]/g;
const CONTROL_IN_LINES = /[\x00-\x08\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]/g;
const NAMED: Record<string, string> = { '\t': '\\t', '\n': '\\n', '\r': '\\r' };

function hex(character: string, digits: number): string {
  return character.charCodeAt(0).toString(16).padStart(digits, '0');
}

function spell(character: string): string {
  return NAMED[character] ?? (character > '\xff' ? `\\u${hex(character, 4)}` : `\\x${hex(character, 2)}`);
}

/** One line that is safe on a terminal: every control character is spelled out. */
export function printable(text: string): string {
  return text.replace(CONTROL, spell);
}

/** As `printable`, but line feeds and tabs stay. */
export function printableLines(text: string): string {
  return text.replace(CONTROL_IN_LINES, spell);
}

/** JSON that is safe on a terminal. JSON.stringify alone lets DEL and C1 through. */
export function toJson(value: unknown, indent?: number): string {
  return printableJson(JSON.stringify(value, (_, item) => (typeof item === 'bigint' ? String(item) : item), indent));
}

/** As `toJson`, for text that is JSON already. */
export function printableJson(text: string): string {
  return text.replace(CONTROL_IN_LINES, (character) => `\\u${hex(character, 4)}`);
}
