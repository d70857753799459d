const MONTHS = ['Jan', 'Feb', 'Mar', 'Apr', 'May', 'Jun', 'Jul', 'Aug', 'Sep', 'Oct', 'Nov', 'Dec'];

type DateWriter = (milliseconds: number) => string;

const pad = (value: number): string => String(value).padStart(2, '0');

/** `06/Feb/2026:12:14:14`, at an offset in minutes east of GMT. */
function clockText(second: number, offset: number): string {
  const date = new Date((second + offset * 60) * 1000);
  const day = `${pad(date.getUTCDate())}/${MONTHS[date.getUTCMonth()]}/${date.getUTCFullYear()}`;
  return `${day}:${pad(date.getUTCHours())}:${pad(date.getUTCMinutes())}:${pad(date.getUTCSeconds())}`;
}

const localOffset = (second: number): number => -new Date(second * 1000).getTimezoneOffset();

function zonedText(second: number, offset: number): string {
  const size = Math.abs(offset);
  return `${clockText(second, offset)} ${offset < 0 ? '-' : '+'}${pad(Math.floor(size / 60))}${pad(size % 60)}`;
}

/** Nearly every line falls in the same second as the one before it. */
function cachedBySecond(write: (second: number) => string): DateWriter {
  let cachedSecond = Number.NaN;
  let cachedText = '';
  return (milliseconds) => {
    const second = Math.floor(milliseconds / 1000);
    if (second !== cachedSecond) {
      cachedSecond = second;
      cachedText = write(second);
    }
    return cachedText;
  };
}

function millisecondsText(milliseconds: number): string {
  const part = Math.floor(milliseconds % 1000);
  return part < 10 ? `00${part}` : part < 100 ? `0${part}` : `${part}`;
}

/** `06/Feb/2026:12:14:14.655` in local time. */
export function preciseDateWriter(): DateWriter {
  const clock = cachedBySecond((second) => `${clockText(second, localOffset(second))}.`);
  return (milliseconds) => clock(milliseconds) + millisecondsText(milliseconds);
}

/** `06/Feb/2026:12:14:14 +0100` */
export function zonedDateWriter(zone: 'gmt' | 'local'): DateWriter {
  return cachedBySecond((second) => zonedText(second, zone === 'gmt' ? 0 : localOffset(second)));
}
