export type Zone = 'utc' | 'local';

/** `wall` is shifted so that its UTC fields show the zone's clock. */
interface Moment {
  readonly seconds: number;
  readonly wall: Date;
  readonly minutesEast: number;
  readonly zone: Zone;
}

const DAY = 86_400_000;
const DAYS = ['Sunday', 'Monday', 'Tuesday', 'Wednesday', 'Thursday', 'Friday', 'Saturday'];
const MONTHS = 'January February March April May June July August September October November December'.split(' ');

const dayOfYear = (date: Date): number => Math.floor((date.getTime() - Date.UTC(date.getUTCFullYear(), 0)) / DAY);
const daysSinceMonday = (date: Date): number => (date.getUTCDay() + 6) % 7;
/** An ISO 8601 week belongs to the year of its Thursday. */
const thursdayOf = (date: Date): Date => new Date(date.getTime() + (3 - daysSinceMonday(date)) * DAY);
const hour12 = (date: Date): number => date.getUTCHours() % 12 || 12;

const COMPOSITES: Record<string, string | undefined> = {
  c: '%a %b %e %H:%M:%S %Y',
  D: '%m/%d/%y',
  F: '%Y-%m-%d',
  h: '%b',
  r: '%I:%M:%S %p',
  R: '%H:%M',
  T: '%H:%M:%S',
  x: '%m/%d/%y',
  X: '%H:%M:%S',
};

/** A number, its width, and what it is padded with if not zeros. */
const NUMBERS: Record<string, [(wall: Date) => number, number, string?] | undefined> = {
  C: [(wall) => Math.floor(wall.getUTCFullYear() / 100), 2],
  d: [(wall) => wall.getUTCDate(), 2],
  e: [(wall) => wall.getUTCDate(), 2, ' '],
  g: [(wall) => thursdayOf(wall).getUTCFullYear() % 100, 2],
  G: [(wall) => thursdayOf(wall).getUTCFullYear(), 1],
  H: [(wall) => wall.getUTCHours(), 2],
  I: [hour12, 2],
  j: [(wall) => dayOfYear(wall) + 1, 3],
  k: [(wall) => wall.getUTCHours(), 2, ' '],
  l: [hour12, 2, ' '],
  m: [(wall) => wall.getUTCMonth() + 1, 2],
  M: [(wall) => wall.getUTCMinutes(), 2],
  S: [(wall) => wall.getUTCSeconds(), 2],
  u: [(wall) => daysSinceMonday(wall) + 1, 1],
  U: [(wall) => Math.floor((dayOfYear(wall) + 7 - wall.getUTCDay()) / 7), 2],
  V: [(wall) => Math.floor(dayOfYear(thursdayOf(wall)) / 7) + 1, 2],
  w: [(wall) => wall.getUTCDay(), 1],
  W: [(wall) => Math.floor((dayOfYear(wall) + 7 - daysSinceMonday(wall)) / 7), 2],
  y: [(wall) => wall.getUTCFullYear() % 100, 2],
  Y: [(wall) => wall.getUTCFullYear(), 1],
};

function offsetText({ minutesEast }: Moment): string {
  const minutes = Math.abs(minutesEast);
  return (minutesEast < 0 ? '-' : '+') + `${Math.floor(minutes / 60) * 100 + (minutes % 60)}`.padStart(4, '0');
}

function zoneName({ seconds, zone }: Moment): string {
  if (zone === 'utc') return 'GMT';
  return new Date(seconds * 1000).toLocaleTimeString('en', { timeZoneName: 'short' }).replace(/.*\s/, '');
}

const TEXTS: Record<string, ((moment: Moment) => string) | undefined> = {
  a: ({ wall }) => DAYS[wall.getUTCDay()].slice(0, 3),
  A: ({ wall }) => DAYS[wall.getUTCDay()],
  b: ({ wall }) => MONTHS[wall.getUTCMonth()].slice(0, 3),
  B: ({ wall }) => MONTHS[wall.getUTCMonth()],
  n: () => '\n',
  p: ({ wall }) => (wall.getUTCHours() < 12 ? 'AM' : 'PM'),
  P: ({ wall }) => (wall.getUTCHours() < 12 ? 'am' : 'pm'),
  s: ({ seconds }) => `${seconds}`,
  t: () => '\t',
  z: offsetText,
  Z: zoneName,
  '%': () => '%',
};

const PADDING_FLAGS: Record<string, string | undefined> = { '-': '', _: ' ', 0: '0' };
const ITEM = /%([-_0^]?)[EO]?(.)|[^%]+|%/gs;

function compileItems(format: string): ((moment: Moment) => string)[] {
  return [...format.matchAll(ITEM)].flatMap(([whole, flag, letter]) => {
    const [composite, number, text] = [COMPOSITES[letter], NUMBERS[letter], TEXTS[letter]];
    if (composite) return compileItems(composite);
    if (text) return flag === '^' ? (moment) => text(moment).toUpperCase() : text;
    if (!number) return () => whole;
    const [read, width, padding = '0'] = number;
    return ({ wall }) => `${read(wall)}`.padStart(width, PADDING_FLAGS[flag] ?? padding);
  });
}

/** strftime(3) in the C locale, for a time in seconds since 1970. */
export function compileStrftime(format: string, zone: Zone): (seconds: number) => string | undefined {
  const items = compileItems(format);
  return (seconds) => {
    const minutesEast = zone === 'utc' ? 0 : -new Date(seconds * 1000).getTimezoneOffset();
    const wall = new Date((seconds + minutesEast * 60) * 1000);
    if (Number.isNaN(wall.getTime())) return undefined;
    const moment = { seconds, wall, minutesEast, zone };
    return items.reduce((text, item) => text + item(moment), '');
  };
}
