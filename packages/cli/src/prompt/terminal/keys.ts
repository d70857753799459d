/**
 * A key press. `name` is `text` or `paste` when `text` is to be inserted; otherwise it reads like `enter`, `left`,
 * `ctrl-a`, `alt-b` or `shift-tab`.
 */
export interface Key {
  name: string;
  text?: string;
}

const ESCAPE = '\x1b';
const PASTE_START = '\x1b[200~';
const PASTE_END = '\x1b[201~';
const SEQUENCE = /^\x1b(?:\[([0-?]*)[ -/]*([@-~])|O([@-~]))/;
const UNFINISHED_SEQUENCE = /^\x1b(?:\[[0-?]*[ -/]*|O)?$/;

const CONTROL_KEYS: Record<string, string> = {
  '\r': 'enter',
  '\n': 'enter',
  '\t': 'tab',
  '\b': 'backspace',
  '\x7f': 'backspace',
  '\x1b': 'escape',
};

/** By the last byte of a sequence, or by its number when that byte is `~`. */
const SEQUENCE_KEYS: Record<string, string> = {
  A: 'up',
  B: 'down',
  C: 'right',
  D: 'left',
  F: 'end',
  H: 'home',
  M: 'enter',
  Z: 'shift-tab',
  1: 'home',
  3: 'delete',
  4: 'end',
  5: 'page-up',
  6: 'page-down',
  7: 'home',
  8: 'end',
};
const MODIFIERS: Record<string, string> = { 3: 'alt-', 5: 'ctrl-' };

function controlName(character: string): string | undefined {
  const code = character.charCodeAt(0);
  return CONTROL_KEYS[character] ?? (code < 32 ? `ctrl-${String.fromCharCode(code + 64).toLowerCase()}` : undefined);
}

function sequenceKey([, parameters = '', final, shortFinal]: RegExpExecArray): Key | undefined {
  const [number, modifier] = parameters.split(';');
  const name = SEQUENCE_KEYS[final === '~' ? number : (final ?? shortFinal)];
  return name ? { name: `${MODIFIERS[modifier] ?? ''}${name}` } : undefined;
}

/** Pasted text keeps its line breaks, and loses whatever could steer the terminal. */
function pasteKey(text: string): Key {
  const lines = text.replaceAll('\t', ' ').split(/\r\n?|\n/);
  return { name: 'paste', text: lines.map((line) => line.replace(/\p{Cc}/gu, '')).join('\n') };
}

/** The first key of the input and the number of characters that it takes, or nothing while it is incomplete. */
function firstKey(input: string): [Key | undefined, number] | undefined {
  if (input.startsWith(PASTE_START)) {
    const end = input.indexOf(PASTE_END);
    return end < 0 ? undefined : [pasteKey(input.slice(PASTE_START.length, end)), end + PASTE_END.length];
  }
  if (input[0] === ESCAPE) {
    if (UNFINISHED_SEQUENCE.test(input)) return undefined;
    const sequence = SEQUENCE.exec(input);
    if (sequence) return [sequenceKey(sequence), sequence[0].length];
    if (CONTROL_KEYS[input[1]] === 'backspace') return [{ name: 'alt-backspace' }, 2];
    return /[!-~]/.test(input[1]) ? [{ name: `alt-${input[1].toLowerCase()}` }, 2] : [{ name: 'escape' }, 1];
  }
  const text = /^\P{Cc}+/u.exec(input)?.[0];
  if (text) return [{ name: 'text', text }, text.length];
  const name = controlName(input[0]);
  return [name ? { name } : undefined, input.startsWith('\r\n') ? 2 : 1];
}

/** Cuts terminal input into keys. One chunk may hold many keys, and one key may span chunks: `rest` waits for more. */
export function decodeKeys(input: string): { keys: Key[]; rest: string } {
  const keys: Key[] = [];
  let rest = input;
  while (rest) {
    const first = firstKey(rest);
    if (!first) break;
    if (first[0]) keys.push(first[0]);
    rest = rest.slice(first[1]);
  }
  return { keys, rest };
}

/** For screens where each letter is a command: a run of typed text becomes one key a character. */
export function singleKeys(key: Key): Key[] {
  return key.name === 'text' ? [...(key.text ?? '')].map((text) => ({ name: 'text', text })) : [key];
}
