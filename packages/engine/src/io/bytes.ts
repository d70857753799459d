/** Below this, a loop beats the call into Node. */
const SHORT = 48;
/** The same for a loop over words. Buffer's `copy` allocates a view at every call. */
const SHORT_IN_WORDS = 512;

type Wide = Buffer & { words?: DataView };

/** A long-lived, zeroed buffer outside the JavaScript heap, between two of which short copies go a word at a time. */
export function allocate(size: number): Buffer {
  const bytes: Wide = Buffer.from(new ArrayBuffer(size));
  bytes.words = new DataView(bytes.buffer);
  return bytes;
}

export function copyBytes(source: Wide, start: number, end: number, target: Wide, at: number): void {
  const input = source.words;
  const output = target.words;
  let from = start;
  let to = at;
  if (input && output && end - start < SHORT_IN_WORDS) {
    for (; from + 4 <= end; from += 4, to += 4) output.setInt32(to, input.getInt32(from, true), true);
  }
  if (end - from >= SHORT) source.copy(target, to, from, end);
  else for (; from < end; from++, to++) target[to] = source[from];
}

/** Writes Latin-1 text, and gives the offset after it. */
export function putText(text: string, target: Buffer, at: number): number {
  if (text.length >= SHORT) return at + target.write(text, at, 'latin1');
  for (let index = 0; index < text.length; index++) target[at + index] = text.charCodeAt(index);
  return at + text.length;
}

/** Node's own method for `toString('latin1')`, without the look at the encoding's name. */
type Sliceable = Buffer & { latin1Slice(start: number, end: number): string };

export function readText(bytes: Buffer, start: number, end: number): string {
  return (bytes as Sliceable).latin1Slice(start, end);
}

/** Whether the bytes at `start` spell `text`. The caller has compared the lengths. */
export function spells(bytes: Buffer, start: number, text: string): boolean {
  for (let index = 0; index < text.length; index++) if (bytes[start + index] !== text.charCodeAt(index)) return false;
  return true;
}
