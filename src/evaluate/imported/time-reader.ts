import { type DecimalMark, parseCell } from '../../records/csv/parse-cell.js';
import { clockReader } from '../../records/csv/parse-clock.js';
import { parseQuantity } from '../../records/csv/parse-quantity.js';
import { nameOfScale, TIME_UNITS, type TimeUnit } from './time-units.js';

/** A clock of minutes and seconds that would leap further than this to pass the hour has started again. */
const LONGEST_TURN_S = 300;
/** A count of days above this is a date of this century, as spreadsheets number them. */
const FIRST_DATE_DAYS = 36_000;

/** As in rates.csv, so that equal spans are equal numbers. */
export function roundTime(timeS: number): number {
  return Math.round(timeS * 1e5) / 1e5;
}

/** Reads the successive times of one column. */
export class TimeReader {
  /** How the times other than 0 were taken, such as `min` or `m:ss`. */
  readonly units = new Set<string>();
  private readonly scaleName: string;
  private clock = clockReader(LONGEST_TURN_S);
  private firstDay: number | undefined;

  constructor(
    private readonly unit: TimeUnit,
    private readonly mark: DecimalMark,
  ) {
    this.scaleName = nameOfScale(unit.scale);
  }

  /** A clock runs on past the hour or midnight, but not into the next record. */
  startRecord(): void {
    this.clock = clockReader(LONGEST_TURN_S);
    this.firstDay = undefined;
  }

  /** NaN for what is no time. A date counts from its record's first midnight. */
  seconds(text: string): number {
    const [timeS, unit] = this.read(text);
    if (timeS) this.units.add(unit);
    return roundTime(timeS);
  }

  private read(text: string): [timeS: number, unit: string] {
    const { scale, showsHours, showsMinutes } = this.unit;
    const plain = parseCell(text, this.mark);
    if (plain !== undefined) {
      if (scale === TIME_UNITS.days.scale && plain > FIRST_DATE_DAYS) this.firstDay ??= Math.floor(plain);
      return [(plain - (this.firstDay ?? 0)) * scale, this.scaleName];
    }
    const quantity = parseQuantity(text, this.mark);
    if (quantity?.units === 's') return [quantity.value, "the cells' own units"];
    // Some carts count down to the start of the load.
    if (/^-\d+:/.test(text)) return [-clockReader()(text.slice(1)), formOf(text.slice(1))];
    if (showsHours && /^\d+:\d\d(:00)?$/.test(text)) return [this.clock(text.replace(/^\d+:\d\d$/, '$&:00')), 'h:mm'];
    const clock = showsMinutes ? text.replace(/^(\d+:\d\d):00$/, '$1') : text;
    return [this.clock(clock), formOf(clock)];
  }
}

function formOf(clock: string): string {
  if (/^\d+:\d+([.,]\d+)?$/.test(clock)) return 'm:ss';
  return /^\d+:[\d:.,]+$/.test(clock) ? 'h:mm:ss' : 'times of day';
}
