import { cleanIntervals, intervalsBetween } from '../beats/clean-intervals.js';
import { meanBeatTimes } from '../beats/mean-beat-times.js';
import { median } from '../dsp/statistics.js';
import type { Windows } from '../rate/windows.js';
import type { BeatIntervals, Recording } from '../records/recording.js';
import { annotatedBeats } from './annotated-beats.js';
import { heartRatesOf } from './heart-rates.js';
import { intervalConditions } from './interval-conditions.js';
import type { Input } from './prepare-inputs.js';

/** Beat intervals as an input to the methods. */
export function intervalsInput(given: BeatIntervals, windows: Windows): Input & { readonly kind: 'intervals' } {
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

/** The intervals between the beats of the signal that has most normal ones. A window that its samples rule out stays refused. */
export function bestIntervalsOf(inputs: readonly Input[], windows: Windows): Input {
  const coverOf = ({ heart, condition }: Input): number =>
    heart.share.reduce((sum, share, index) => sum + share * condition.usable[index], 0);
  const [best, ...others] = inputs.toSorted((a, b) => coverOf(b) - coverOf(a));
  const timeS = meanBeatTimes(
    best.beats.timeS,
    others.map(({ beats }) => beats.timeS),
  );
  const input = intervalsInput(intervalsBetween(best.signal.name, timeS), windows);
  const { usable, status } = input.condition;
  best.condition.status.forEach((own, index) => {
    usable[index] &= best.condition.usable[index];
    if (own !== 'ok') status[index] = own;
    // The samples are there, and only the beats are not.
    else if (status[index] === 'gap') status[index] = 'no-beats';
  });
  return input;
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
