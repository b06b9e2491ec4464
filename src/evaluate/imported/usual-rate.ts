import { median } from '../../dsp/statistics.js';
import { commonest } from '../../records/csv/text-rows.js';

/** What usually lies outside this range is not breathing. Breath annotations are held to the same. */
export const SLOWEST_BPM = 2.5;
export const FASTEST_BPM = 150;

/** The median of the rates above 0. A device's code for no reading, such as 255, is left out however often it comes. */
export function usualRate(ratesBpm: readonly number[]): number {
  const code = commonest(ratesBpm.filter((rate) => rate > FASTEST_BPM));
  const readings = ratesBpm.filter((rate) => rate > 0 && rate !== code);
  return readings.length > 0 ? median(readings) : code || NaN;
}

/** False for NaN. */
export function cannotBeBreathing(usualBpm: number): boolean {
  return usualBpm < SLOWEST_BPM || usualBpm > FASTEST_BPM;
}

/** Whether one true rate is a code or an artefact. A slow one may be a pause, and stays. */
export function isImpossible(rateBpm: number): boolean {
  return rateBpm < 0 || rateBpm > FASTEST_BPM;
}
