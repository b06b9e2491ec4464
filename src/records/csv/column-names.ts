import { asWaveform, guessRole } from '../guess-role.js';
import type { Role } from '../roles.js';
import { secondsIn } from './parse-quantity.js';

const UNIT = new RegExp(
  '^(' +
    [
      '[munµμ]?(v|volts?|s|secs?|seconds?)|(milli|micro|nano)(seconds?|volts?)|min(ute)?s?|h|hours?|days?|hz',
      'mm ?hg|cm ?h2o|[hk]?pa|mbar|[km]?ohms?|[ΩΩ]|m?l|g|mm|%|°?c|degc|b?pm|rpm|nu|a\\.?u\\.?|adu|adc|counts?|samples?|-',
      'no_units|local_flux|degrees celsius|ticks|m/\\(s\\^2\\)|[ymd/-]{8,10}[ _][hms:.0]+',
      '\\w*/(s|sec|min)|[hms:.]+:[hms.]+( [dmy/]+)?|[\\d.]+ sec',
    ].join('|') +
    ')$',
  'i',
);
const MOST_NAME_CHARACTERS = 256;
const TIME_WORD = /^(\w*time(stamps?)?|t|ts|elapsed|clock|date|utc|zeit|temps|tiempo|tempo|tijd|tid)$/;
/** Also the T wave, a temperature or a trigger. */
const VAGUE_TIME_WORD = /^ts?$/;
/** These may as well head a countdown or the times of events. */
const CLOCK_WORD =
  /^(\p{L}*timers?|time\p{L}+|t?stamps?|tm|clk|rtc|unix|posix|\p{L}*zeit\p{L}*|horodatage|heure|hora|ora|czas|aika|время|时间戳?|時間|時刻|시간)$/u;
const TICK_WORD = /^ticks?$/;
const COUNT_WORD = /^(sample|samples|index|frame|epoch|step)$/;

export interface Heading {
  readonly name: string;
  readonly units: string;
  readonly statedRole?: Role;
}

/** Whether a row gives the units of the columns that the row above it names. */
export function isUnitsRow(cells: readonly string[]): boolean {
  const filled = cells.filter(Boolean);
  return filled.filter((cell) => UNIT.test(cell) || /^[[(].*[\])]$/.test(cell)).length > filled.length / 2;
}

/** Parts a name from its units, which may be in a row of their own or in the name: `II [mV]`, `II (mV)`, `II_mV`. */
export function headingOf(cell: string, unitsCell = ''): Heading {
  // Hexoskin puts a link after the units.
  const nameCell = cell.slice(0, MOST_NAME_CHARACTERS).replace(/(?<=\])\(\/api\/[^)]*\)$/, '');
  const units = unitsCell.replace(/^[[(](.*)[\])]$/, '$1');
  const [, name, square, round, suffix] = (/^(.+?)(?:\[([^[]*)\]|[(（]([^(（]*)[)）]|[_/](\w\w+))$/.exec(nameCell) ??
    []) as (string | undefined)[];
  const inName = square ?? [round, suffix].find((text) => text !== undefined && UNIT.test(text));
  if (name === undefined || inName === undefined) return { name: nameCell, units };
  return { name: name.trim(), units: units || inName.trim() };
}

export function roleOf(heading: Heading): Role {
  return guessRole(asWaveform(heading));
}

export function hasRole(heading: Heading): boolean {
  return roleOf(heading) !== 'ignored';
}

/** Whether a heading names the time, and if so how many seconds its unit is, where it says. */
export function timeHeading(heading: Heading): { unitS: number | undefined } | undefined {
  // rdsamp -pS heads a count of samples with their interval.
  const intervalS = /^([\d.]+) sec$/.exec(heading.units)?.[1];
  if (intervalS !== undefined) return { unitS: Number(intervalS) };
  const words = headingWords(heading);
  const unitS = unitSeconds(heading);
  // On its own, "HR" is the heart rate.
  const isBareUnit = unitS !== undefined && words.length === 1 && words[0] !== 'hr';
  if (words.some((word) => COUNT_WORD.test(word)) && unitS === undefined && !words.includes('time')) return undefined;
  return isBareUnit || words.some((word) => TIME_WORD.test(word)) ? { unitS } : undefined;
}

/**
 * How far a heading says that its column is the time. One that is only `possible`, such as `t_ecg`, `ECG_T_Peaks`,
 * `T`, `ticks` or `X [s]`, must be borne out by its numbers.
 */
export function timeEvidence(heading: Heading): 'named' | 'possible' | undefined {
  const words = headingWords(heading);
  if (!timeHeading(heading)) {
    const isAxis = /^(x([ .]?\d+)?)?$/i.test(heading.name) && secondsIn(heading.units) !== undefined;
    // LabVIEW heads its times X_Value.
    return isAxis || heading.name === 'X_Value' || countsTicks(heading) ? 'possible' : undefined;
  }
  const others = words.filter((word) => !VAGUE_TIME_WORD.test(word));
  if (others.length === words.length || others.some((word) => TIME_WORD.test(word))) return 'named';
  const isAlone = others.every((word) => secondsIn(word) !== undefined);
  return isAlone && `${heading.name}${heading.units}` !== 'T' ? 'named' : 'possible';
}

/**
 * What speaks for a column being the time, where no heading plainly says so: a `name` such as `timer`, or a mere `hint`,
 * as in `sensor_ms`, `currentMillis` and `epoch`.
 */
export function clockEvidence(heading: Heading): 'name' | 'hint' | undefined {
  if (timeEvidence(heading)) return undefined;
  const words = headingWords(heading);
  if (words.some((word) => CLOCK_WORD.test(word))) return 'name';
  return unitSeconds(heading) !== undefined || words.includes('epoch') ? 'hint' : undefined;
}

/** Whether a cell is surely a heading. Other roles would not do, as people too are called Pat, Art and Thor. */
export function namesEcgOrTime(cell: string): boolean {
  const heading = headingOf(cell);
  return roleOf(heading) === 'ecg' || timeEvidence(heading) === 'named';
}

export function countsTicks(heading: Heading): boolean {
  return headingWords(heading).some((word) => TICK_WORD.test(word));
}

/** The seconds in a heading's unit of time, which may be a tick: `s/256`, `1/256 s`, `[10 ms]`, `ticks at 32768 Hz`. */
export function unitSeconds(heading: Heading): number | undefined {
  const text = `${heading.name} (${heading.units})`.normalize('NFKC').toLowerCase();
  const [, ticksHz, kilo] = /(\d[\d.]*) ?(k?)hz/.exec(text) ?? [];
  if (ticksHz !== undefined && countsTicks(heading)) return 1 / (Number(ticksHz) * (kilo ? 1000 : 1));
  const unitS = headingWords(heading).map(secondsIn).findLast(Boolean);
  if (unitS === undefined) return undefined;
  const divisor = /(?:\b1|\(\p{L}+) ?\/ ?(\d+)(?: ?\p{L}+)?\)/u.exec(text)?.[1];
  const [, factor, unit = ''] = /\([x×*]?(\d+(?:\.\d+)?) ?(\p{L}+)\)/u.exec(text) ?? [];
  return (unitS * (secondsIn(unit) ? Number(factor) : 1)) / Number(divisor ?? 1);
}

/** The words of a heading that tell one time column from another, or match it to its signal: `ecg` in `ecg_time`. */
export function subjectWords({ name }: Heading): string[] {
  const words: string[] = spaced(name).match(/\p{L}+|\d+/gu) ?? [];
  return words.filter((word) => !TIME_WORD.test(word) && secondsIn(word) === undefined);
}

function headingWords({ name, units }: Heading): string[] {
  return `${spaced(name)} ${units.normalize('NFKC').toLowerCase()}`.match(/\p{L}+/gu) ?? [];
}

function spaced(name: string): string {
  return name
    .replace(/([a-z])([A-Z])/g, '$1 $2')
    .normalize('NFKC')
    .toLowerCase();
}
