import { FASTEST_HEART_BPM, isOutOfRange, SLOWEST_HEART_BPM } from '../beats/heart-range.js';
import { RecordError } from '../errors.js';
import type { Input } from './prepare-inputs.js';

/** Throws a `RecordError` if signals show a heart and none shows it inside edr's range. Warns of windows outside it, and of a scanner's spikes. */
export function checkHeartRate(record: string, inputs: readonly Input[], warn: (message: string) => void): void {
  const isHuman = inputs.some(({ rhythm }) => rhythm !== undefined && !isOutOfRange(rhythm.rateBpm));
  for (const { kind, signal, rhythm, condition, refusedHeartBpm, scannerS } of inputs) {
    // A scanner's spikes explain a rate outside the range, so the sampling rate is not blamed as well.
    if (scannerS > 0) {
      const spikes = "spikes that keep a clock's time among its beats, as an MRI scanner's do";
      warn(
        `${signal.name} has ${spikes}, for ${scannerS} s, which get no rate from it. Remove the gradient artefact first, or use a pulse signal.`,
      );
    } else if (!isHuman && rhythm?.isHeart) {
      const cause =
        rhythm.rateBpm > FASTEST_HEART_BPM ? "not human but an animal's, such as a rat's" : 'really that slow';
      const [clock, wayOut] =
        kind === 'intervals'
          ? ['the unit of the intervals', 'Check that unit, or the sampling rate in the header of annotations.']
          : [
              `the sampling rate of ${Number(signal.samplingHz.toPrecision(6))} Hz`,
              'Check the rate in its header or time column, or the one given with --sampling-hz.',
            ];
      const causes = `${clock} is wrong, or the heart is ${cause}`;
      throw new RecordError(record, `${seen(signal.name, rhythm.rateBpm)}. Either ${causes}. ${wayOut}`);
    }
    if (refusedHeartBpm.length === 0) continue;
    // An actual value, as the mean of a slow and a fast one could lie inside the range.
    const heartBpm = refusedHeartBpm.toSorted((a, b) => a - b)[refusedHeartBpm.length >> 1];
    const where = `in ${refusedHeartBpm.length} of ${condition.status.length} windows`;
    warn(`${seen(signal.name, heartBpm)}, ${where}, which get no rate from it.`);
  }
}

function seen(signal: string, heartBpm: number): string {
  const range = `${SLOWEST_HEART_BPM} to ${FASTEST_HEART_BPM}/min`;
  const shown = heartBpm < SLOWEST_HEART_BPM ? Math.floor(heartBpm) : Math.ceil(heartBpm);
  return `${signal} shows a heart rate of about ${shown}/min, outside the ${range} that edr works in`;
}
