import type { Source } from '../../src/fusion/fusion-rule.js';
import { intervalsInput } from '../../src/pipeline/intervals-input.js';
import type { Windows } from '../../src/rate/windows.js';
import { beatWaveform } from '../../src/waveforms/waveform.js';
import type { Draws } from './draws.js';

/** Devices and annotation files time their beats to one of these. */
const CLOCKS_HZ = [1e6, 1e6, 1000, 1000, 1000, 250, 128, 64];
/** An optical sensor times each beat with an error of its own, which gives the intervals a fast rhythm that is not there. */
const OPTICAL_CHANCE = 0.15;
/** The holes that lost intervals leave have a rhythm too. */
const LOSSY_CHANCE = 0.3;

/** A source of intervals as a device would give them, and as edr would then clean them. */
export function asFromDevice(draws: Draws, source: Source, windows: Windows): Source {
  const [clockHz, jitterS] = [draws.pick(CLOCKS_HZ), draws.chance(OPTICAL_CHANCE) ? draws.scale(0.002, 0.025) : 0];
  const { points, measures, resolution } = source.waveform;
  const rounded = (timeS: number): number => Math.round(timeS * clockHz) / clockHz;
  const errorsS = Array.from({ length: points.timeS.length + 1 }, () => draws.normal(jitterS));
  const intervalS = points.timeS.map(
    (timeS, i) => rounded(timeS + errorsS[i + 1]) - rounded(timeS - points.values[i] + errorsS[i]),
  );
  const isFlagged = draws.chance(LOSSY_CHANCE) ? losses(draws, intervalS.length) : new Uint8Array(intervalS.length);
  const { signal, condition } = intervalsInput({ name: 'RR', timeS: points.timeS, intervalS, isFlagged }, windows);
  const waveform = beatWaveform(signal.timeS, signal.intervalS, { durationS: windows.durationS, measures, resolution });
  return { ...source, waveform, usable: source.usable.map((flag, index) => flag & condition.usable[index]) };
}

/** Runs of one to three intervals, at random or at every so many beats. */
function losses(draws: Draws, count: number): Uint8Array {
  const length = draws.pick([1, 2, 2, 2, 3]);
  const [every, isRegular] = [Math.round(length * draws.scale(3.4, 15)), draws.chance(0.6)];
  const isLost = new Uint8Array(count);
  for (let i = 0; i < count; i++) {
    if (isRegular ? i % every === 0 : draws.chance(1 / every)) isLost.fill(1, i, i + length);
  }
  return isLost;
}
