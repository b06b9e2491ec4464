import { excerptsOf } from '../beats/excerpts.js';
import { isOutOfRange } from '../beats/heart-range.js';
import { type Kind, plainRhythm } from '../beats/plain-rhythm.js';
import type { Events } from '../beats/typical-beats.js';
import { firstAtOrAfter } from '../dsp/first-at-or-after.js';
import type { Windows } from '../rate/windows.js';
import type { Channel } from '../records/channel.js';
import type { Status } from './analysis.js';

/**
 * Missed beats, pops and spikes also give a count of beats that is out of range. So a window keeps the status
 * `heart-rate` only if its samples plainly show such a heart, and else becomes `artefact`. Returns the rates of those kept.
 */
export async function confirmHeartRates(
  kind: Kind,
  channel: Channel,
  beats: Events,
  status: Status[],
  { stepS, lengthS }: Windows,
): Promise<number[]> {
  const suspects = [...status.keys()].filter((index) => status[index] === 'heart-rate');
  const startsS = suspects.map((index) => index * stepS);
  const ratesBpm: number[] = [];
  let next = 0;
  for await (const samples of excerptsOf(channel, startsS, lengthS)) {
    const [index, fromS] = [suspects[next], startsS[next++]];
    const span = [fromS, fromS + lengthS].map((atS) => firstAtOrAfter(beats.timeS, atS));
    const timeS = beats.timeS.subarray(...span).map((atS) => atS - fromS);
    const rhythm = plainRhythm(kind, samples, channel.samplingHz, { timeS, typical: beats.typical.subarray(...span) });
    if (rhythm?.isHeart && isOutOfRange(rhythm.rateBpm)) ratesBpm.push(rhythm.rateBpm);
    else status[index] = 'artefact';
  }
  return ratesBpm;
}
