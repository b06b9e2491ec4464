/** How the times in a column are read. */
export interface TimeUnit {
  /** The seconds in 1, where a time is a plain number. */
  readonly scale: number;
  /** Whether `4:00` is four hours. */
  readonly showsHours?: boolean;
  /** Whether `4:00:00` is four minutes, as a spreadsheet stores a `4:00` that is typed into it. */
  readonly showsMinutes?: boolean;
}

/** The units that a user can give. */
export const TIME_UNITS = {
  ms: { scale: 1e-3 },
  s: { scale: 1 },
  min: { scale: 60 },
  h: { scale: 3600 },
  days: { scale: 86_400 },
  'm:ss': { scale: 1, showsMinutes: true },
  'h:mm': { scale: 1, showsHours: true },
} as const satisfies Record<string, TimeUnit>;

export type TimeUnitName = keyof typeof TIME_UNITS;

export const TIME_UNIT_NAMES = Object.keys(TIME_UNITS) as TimeUnitName[];

export function nameOfScale(scale: number): string {
  return TIME_UNIT_NAMES.find((name) => TIME_UNITS[name].scale === scale) ?? `units of ${scale} s`;
}
