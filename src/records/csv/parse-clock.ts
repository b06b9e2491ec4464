const DATE = String.raw`\d{1,4}[-/. ](?:\d\d?|[a-z]{3})[-/. ]\d{1,4}|\d+ days?`;
const TIME = String.raw`(\d+):(\d\d?)(?::(\d\d?))?(?:[.,:](\d+))?`;
const ZONE = String.raw`z|utc|gmt|([+-])(\d\d):?(\d\d)?`;
const STAMP = new RegExp(`^\\[?(?:(${DATE})[ T_,]{1,3})?${TIME} ?([ap]m)? ?(?:${ZONE})?(?: (${DATE}))?\\]?$`, 'i');

const DAY_S = 86_400;
const MONTHS = 'jan feb mar apr may jun jul aug sep oct nov dec'.split(' ');

export function isClockTime(cell: string): boolean {
  return STAMP.test(cell);
}

/**
 * A reader of successive elapsed times, times of day or stamps with a date, as seconds from an arbitrary start. It
 * gives NaN for other text. Times with no date carry on past midnight. Minutes and seconds carry on past the hour,
 * if that makes a step shorter than `longestTurnS`.
 */
export function clockReader(longestTurnS = 1800): (cell: string) => number {
  let lastDate: string | undefined;
  let lastS = -Infinity;
  let offsetS = 0;
  return (cell) => {
    const parts: (string | undefined)[] | null = STAMP.exec(cell);
    if (!parts) return NaN;
    const [, dateBefore, first, second, third, fraction, half, zoneSign, zoneHours, zoneMinutes, date = dateBefore] =
      parts;
    // Two fields are minutes and seconds, unless they are a time of day.
    const hasHours = third !== undefined || (fraction === undefined && (date ?? half) !== undefined);
    const [hours, minutes, seconds] = (hasHours ? [first, second, third ?? 0] : [0, first, second]).map(Number);
    const hoursOfDay = half ? (hours % 12) + (half.toLowerCase() === 'pm' ? 12 : 0) : hours;
    const zoneS = zoneSign ? Number(`${zoneSign}60`) * (60 * Number(zoneHours) + Number(zoneMinutes ?? 0)) : 0;
    const timeS = 3600 * hoursOfDay + 60 * minutes + seconds + Number(`0.${fraction ?? 0}`) - zoneS;
    if (date === undefined) {
      const [periodS, longestS] = hasHours ? [DAY_S, DAY_S / 2] : [3600, longestTurnS];
      if (timeS + periodS - lastS < longestS && lastS < periodS) offsetS += periodS;
    } else if (lastDate !== undefined && date !== lastDate) offsetS += DAY_S * daysBetween(lastDate, date);
    lastDate = date;
    lastS = timeS;
    return offsetS + timeS;
  };
}

/** Whether the day or the month comes first is unknown, so the reading that puts the dates closest together is taken. */
function daysBetween(earlier: string, later: string): number {
  const [from, to] = [dayNumbers(earlier), dayNumbers(later)];
  return from.map((day, reading) => to[reading] - day).sort((a, b) => Math.abs(a) - Math.abs(b))[0];
}

/** A date's day number if it is read as year-month-day, as day-month-year and as month-day-year. */
function dayNumbers(date: string): number[] {
  if (/day/i.test(date)) return Array<number>(3).fill(parseInt(date));
  const [a, b, c] = date.split(/[-/. ]/).map((field) => Number(field) || MONTHS.indexOf(field.toLowerCase()) + 1);
  const readings = [
    [a, b, c],
    [c, b, a],
    [c, a, b],
  ];
  return readings.map(([year, month, day]) => Date.UTC(year, month - 1, day) / (1000 * DAY_S));
}
