/** Undefined where the field does not apply. Text is Latin-1. */
export type Figure = number | string | undefined;

/** Origin, nature and scope as one letter each, and the type: as `show stat typed` prints them. */
export type Tags = `${string}:${'u32' | 'u64' | 's32' | 'str'}`;

/** A column of `show stat` or a line of `show info`. */
export interface Field<Subject> {
  readonly name: string;
  readonly tags: Tags;
  readonly description: string;
  /** Its name for Prometheus, after the prefix that says what it is about. */
  readonly metric?: string;
  read(subject: Subject): Figure;
}

export const COUNTER = 'MCP:u64';
export const SMALL_COUNTER = 'MCP:u32';
export const GAUGE = 'MGP:u32';
export const LARGE_GAUGE = 'MGP:u64';
export const PEAK = 'MMP:u32';
export const RATE = 'MRP:u32';
export const AVERAGE = 'MaP:u32';
export const LIMIT = 'CLP:u32';
export const SETTING = 'CGS:u32';
export const SETTING_TEXT = 'CGS:str';
export const OUTPUT = 'MOP:str';

export const seconds = (milliseconds: number): number => Math.max(0, Math.floor(milliseconds / 1000));
