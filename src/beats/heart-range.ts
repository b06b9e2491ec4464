/** The heart rates that edr works in. */
export const SLOWEST_HEART_BPM = 25;
export const FASTEST_HEART_BPM = 250;
/** The usual height of beats is taken from blocks of this length, since each holds a beat from 30/min up. */
export const BEAT_BLOCK_S = 2;

/** False for NaN, a rate that is not known. */
export function isOutOfRange(heartBpm: number): boolean {
  return heartBpm < SLOWEST_HEART_BPM || heartBpm > FASTEST_HEART_BPM;
}
