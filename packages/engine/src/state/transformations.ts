import { Note } from './notes.ts';

/** The coding that a stream's response is being compressed with. */
export const compressedWith = new Note<string>();

/** The name of the cache that has answered a stream. */
export const cachedBy = new Note<string>();
