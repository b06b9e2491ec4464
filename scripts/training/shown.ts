import { countKnown } from '../../src/dsp/finite-runs.js';
import { evenMovingMean } from '../../src/dsp/moving-mean.js';
import { mean } from '../../src/dsp/statistics.js';
import { EXACT, type Example, momentAt } from './example.js';

const PIECE_S = 64;
const LEVEL_REACH_BEATS = 12;
/** The noise is measured at these multiples of the true rate. */
const NEIGHBOURS = [0.7, 0.82, 1.2, 1.35];
const LEAST_RATIO = 2.5;
/** Of the beats, this share must lie in breaths that are exactly known. */
const LEAST_KNOWN = 0.6;

/**
 * An example of a single series, such as the intervals of a fibrillating heart, loses its labels if that has no more power
 * along the true breaths than beside them. With them, the networks would learn to guess a usual rate.
 */
export function asShown(example: Example): Example {
  const { sources, labels } = example;
  if (!labels || sources.length !== 1) return example;
  const { timeS, values } = sources[0].waveform.points;
  const levels = evenMovingMean(values, LEVEL_REACH_BEATS);
  const cycles = timeS.map((atS) => {
    const { breath, phase, known } = momentAt(labels, atS);
    return known === EXACT ? breath + phase : NaN;
  });
  if (countKnown(cycles) < LEAST_KNOWN * cycles.length) return example;
  const powerAt = (multiple: number): number => {
    const [real, imaginary] = [0, 1].map(() => new Float64Array(Math.ceil(example.windows.durationS / PIECE_S) + 1));
    cycles.forEach((count, i) => {
      const [piece, angle] = [Math.floor(timeS[i] / PIECE_S), 2 * Math.PI * multiple * count];
      real[piece] += (values[i] - levels[i]) * Math.cos(angle) || 0;
      imaginary[piece] += (values[i] - levels[i]) * Math.sin(angle) || 0;
    });
    return mean(real.map((part, piece) => Math.hypot(part, imaginary[piece]))) ** 2;
  };
  return powerAt(1) < LEAST_RATIO * mean(NEIGHBOURS.map(powerAt)) ? { ...example, labels: undefined } : example;
}
