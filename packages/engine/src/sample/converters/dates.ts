import { type Converter, type ConverterTable, converter } from '../definitions.ts';
import { compileStrftime, type Zone } from '../strftime.ts';

/** How many of each unit make a second. */
export const TIME_UNITS = { s: 1, ms: 1000, us: 1_000_000 };

function formatter(zone: Zone): Converter {
  return converter('sint', 'str', (call) => {
    const format = compileStrftime(call.text(0), zone);
    const offset = Number(call.integer(1, 0));
    return (seconds) => format(Number(seconds) + offset);
  });
}

export const DATES: ConverterTable = {
  utime: formatter('utc'),
  ltime: formatter('local'),
  http_date: converter('sint', 'str', (call) => {
    const offset = Number(call.integer(0, 0));
    const perSecond = call.choice(1, TIME_UNITS, 1);
    const format = compileStrftime('%a, %d %b %Y %T', 'utc');
    return (value) => {
      const time = Number(value) + offset;
      const date = format(Math.floor(time / perSecond));
      const fraction = perSecond > 1 ? `.${time % perSecond}` : '';
      return date && `${date}${fraction} GMT`;
    };
  }),
};
