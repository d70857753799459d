// HAProxy's dumps name things by their address in memory. Ours look alike, and are made from an id.
const BASE = 0x550000000000;
const STEP = 16;

export function pointerText(id: number): string {
  return `0x${(BASE + id * STEP).toString(16)}`;
}

/** The id behind a pointer. One that no dump has shown gives an id that nothing has. */
export function pointerValue(text: string): number {
  return (Number(text) - BASE) / STEP;
}
