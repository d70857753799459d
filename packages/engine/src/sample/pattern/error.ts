/** A pattern or a map's value that cannot be read. Whoever catches it knows where it came from. */
export class PatternError extends Error {}
