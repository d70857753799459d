/** Below this, a loop beats the call into Node. */
const SHORT = 48;

export function copyBytes(source: Buffer, start: number, end: number, target: Buffer, at: number): void {
  if (end - start >= SHORT) source.copy(target, at, start, end);
  else for (let from = start, to = at; from < end; from++, to++) target[to] = source[from];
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
