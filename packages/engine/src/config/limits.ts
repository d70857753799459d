/** What the reader takes on. All but `words` are far beyond any real config, and only bound the work on a wrong file. */
export const LIMITS = {
  fileBytes: 64 * 2 ** 20,
  lineBytes: 2 ** 20,
  /** HAProxy's own limit on the words of a line. */
  words: 64,
  /** Of `.if` blocks, and of parentheses in a condition. */
  nesting: 100,
  /** Slots of all `server-template` lines together. */
  templateServers: 200_000,
} as const;
