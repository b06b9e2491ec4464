import { cleanIntervals, intervalsBetween } from '../beats/clean-intervals.js';
import { median } from '../dsp/statistics.js';
import type { Windows } from '../rate/windows.js';
import type { BeatIntervals, Recording } from '../records/recording.js';
import { annotatedBeats } from './annotated-beats.js';
import { heartRatesOf } from './heart-rates.js';
import { intervalConditions } from './interval-conditions.js';
import type { Input } from './prepare-inputs.js';

/** Beat intervals as an input to the methods. */
export function intervalsInput(given: BeatIntervals, windows: Windows): Input {
  const signal = cleanIntervals(given);
  const heart = heartRatesOf(signal, windows);
  const condition = intervalConditions(signal, heart.rateBpm, windows);
  return {
    kind: 'intervals',
    signal,
    beats: { signal: signal.name, timeS: signal.timeS, typical: signal.typical },
    rhythm: { rateBpm: 60 / median(signal.intervalS.filter(Number.isFinite)), isHeart: true },
    condition,
    heart,
    refusedHeartBpm: [...heart.rateBpm].filter((_, index) => condition.status[index] === 'heart-rate'),
    scannerS: 0,
  };
}

/** The intervals of the signal that has the most normal ones. A window that its samples rule out stays refused. */
export function bestIntervalsOf(inputs: readonly Input[], windows: Windows): Input {
  const candidates = inputs.map(({ beats, condition: own, refusedHeartBpm }) => {
    const input = intervalsInput(intervalsBetween(beats.signal, beats.timeS), windows);
    const { usable, status } = input.condition;
    for (let index = 0; index < windows.count; index++) {
      usable[index] &= own.usable[index];
      if (own.status[index] !== 'ok') status[index] = own.status[index];
      // The samples are there, and only the beats are not.
      else if (status[index] === 'gap') status[index] = 'no-beats';
    }
    return { ...input, refusedHeartBpm };
  });
  const cover = ({ heart, condition }: Input): number =>
    heart.share.reduce((sum, share, index) => sum + share * condition.usable[index], 0);
  return candidates.reduce((best, other) => (cover(other) > cover(best) ? other : best));
}

/** The recording with its own intervals, or else an annotator's. A header may give no length, and the beats then do. */
export async function withIntervals(recording: Recording, annotator: string | undefined): Promise<Recording> {
  if (recording.intervals || annotator === undefined) return recording;
  const beats = await annotatedBeats(recording, annotator);
  return {
    ...recording,
    intervals: intervalsBetween(beats.annotator, beats.timeS, beats.isEctopic),
    durationS: recording.durationS || beats.timeS[beats.timeS.length - 1],
  };
}
