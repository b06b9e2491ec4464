import { evenMovingMean } from '../../dsp/moving-mean.js';
import { scratch, withScratch } from '../../dsp/wasm.js';
import { type Coupling, couplingOf } from './coupling.js';
import { type Grid, USUAL_BPM } from './grid.js';
import type { Heart } from './heart.js';
import type { Analytic, Carrier } from './phase.js';
import { scaledShare } from './rate-maps.js';
import { addRestored, meanGain, mostTrust, POOLS, type Series } from './series.js';

// What the waveform network sees. The mixture shows the rhythm best, but has lost the depth of the breaths. So beside it
// stand the series with their gain restored, and turned to agree with it. A change here calls for `npm run train`.

/** Breathing in moves each of these in a way of its own, so they tell which way up the mixture is. */
const SIGNED = ['amplitude', 'interval', 'muscle-noise', 'pulse-amplitude', 'pulse-baseline'] as const;
const GROUPS = ['all', ...POOLS] as const;

export const WAVEFORM_INPUTS = [
  'mixture',
  'narrow-band',
  'narrow-band-quadrature',
  ...GROUPS,
  ...GROUPS.map((group) => `${group}-strength` as const),
  ...SIGNED.flatMap((kind) => [`${kind}-in-phase`, `${kind}-quadrature`] as const),
  // Against a closed airway the diaphragm still tilts the QRS complex, but its size follows the air in the lungs.
  'amplitude-envelope',
  'amplitude-level',
  // The heart slows in an apnoea, and races after it.
  'interval-level',
  'rate',
  'rate-over-half-heart',
  'irregularity',
  'quality',
  'gain',
] as const;

/** In samples: what is slower than this is no breath, and an envelope is taken over so many on each side. */
const [DRIFT_REACH, ENVELOPE_REACH] = [14, 14];
/** A level is set against the mean of this many frames on each side, which span a cycle of apnoeas. */
const LEVEL_REACH_FRAMES = 12;
/** Added to the sum of a pool's weights, so that a pool fades rather than jumps where its sign changes. */
const LEAST_WEIGHT = 0.002;

/** The series mixed along a guide. */
export interface Guided {
  /** One value a frame. */
  readonly guideBpm: Float64Array;
  readonly carrier: Carrier;
  readonly mixture: Float32Array;
  readonly narrow: Analytic;
}

/** A row of samples for each of `WAVEFORM_INPUTS` in turn. Call it in `withScratch`. */
export function waveformInputs(
  all: readonly Series[],
  { guideBpm, mixture, narrow }: Guided,
  heart: Heart,
  grid: Grid,
): { inputs: Float32Array; envelope: Float32Array; couplings: Coupling[] } {
  const inputs = scratch.floats(WAVEFORM_INPUTS.length * grid.samples);
  type Name = (typeof WAVEFORM_INPUTS)[number];
  const row = (name: Name): Float32Array =>
    inputs.subarray(WAVEFORM_INPUTS.indexOf(name) * grid.samples).subarray(0, grid.samples);
  const fill = (name: Name, steps: Float64Array): void => {
    const [samples, length] = [row(name), grid.samples / steps.length];
    steps.forEach((value, step) => samples.fill(value, step * length, (step + 1) * length));
  };
  const couplings = all.filter(({ measures }) => measures !== 'baseline-slope').map((one) => couplingOf(one, narrow));
  const pool = (group: (typeof GROUPS)[number]): Coupling[] =>
    couplings.filter(({ series }) => group === 'all' || series.measures === group);

  row('mixture').set(mixture);
  row('narrow-band').set(narrow.real);
  row('narrow-band-quadrature').set(narrow.imaginary);
  for (const group of GROUPS) fill(`${group}-strength`, addPool(pool(group), grid, row(group)));
  for (const kind of SIGNED) {
    fill(`${kind}-in-phase`, meanOf(pool(kind), 'inPhase', grid));
    fill(`${kind}-quadrature`, meanOf(pool(kind), 'quadrature', grid));
  }
  const [amplitudes, intervals] = [pool('amplitude'), pool('interval')].map((own) => own.map(({ series }) => series));
  if (amplitudes.length > 0) fillEnvelope(amplitudes, row('amplitude-envelope'));
  fill('amplitude-level', meanLevel(amplitudes, grid));
  fill('interval-level', meanLevel(intervals, grid));
  const octaves = guideBpm.map((rateBpm) => Math.log2(rateBpm / USUAL_BPM));
  const overHalfHeart = guideBpm.map((rateBpm, frame) => Math.log2(rateBpm / (heart.rateBpm[frame] / 2)));
  fill('rate', octaves);
  fill('rate-over-half-heart', overHalfHeart);
  fill('irregularity', heart.irregularity.map(scaledShare));
  fill('quality', mostTrust(all, grid));
  fill('gain', meanGain(all, grid));
  return { inputs, envelope: row('amplitude-envelope'), couplings };
}

/** Adds up some series, each by its ratio of breathing to noise. Returns the log of the ratios' sum in each block. */
function addPool(pool: readonly Coupling[], { blocks }: Grid, sums: Float32Array): Float64Array {
  const ratios = pool.map(({ inPhase }) => inPhase.map((r) => (r * Math.abs(r)) / (1.05 - r * r)));
  const whole = new Float64Array(blocks).map((_, block) => ratios.reduce((sum, own) => sum + Math.abs(own[block]), 0));
  pool.forEach(({ series }, index) => {
    const shares = ratios[index].map((ratio, block) => ratio / (whole[block] + LEAST_WEIGHT));
    addRestored(series, shares, sums);
  });
  return whole.map((sum) => Math.log(1 + 4 * sum) / 2);
}

/** Twice the mean correlation of some series in each block. */
function meanOf(pool: readonly Coupling[], part: 'inPhase' | 'quadrature', { blocks }: Grid): Float64Array {
  return new Float64Array(blocks).map((_, block) =>
    pool.reduce((sum, coupling) => sum + (2 * coupling[part][block]) / pool.length, 0),
  );
}

/** The logarithm of some series' mean power over a breath or two, whatever their rhythm. It is about 0 as a rule. */
function fillEnvelope(pool: readonly Series[], envelope: Float32Array): void {
  for (const series of pool) {
    withScratch(() => {
      const restored = scratch.floats(envelope.length);
      addRestored(series, [1], restored);
      const drift = evenMovingMean(restored, DRIFT_REACH);
      for (let i = 0; i < drift.length; i++) envelope[i] += (restored[i] - drift[i]) ** 2 / pool.length;
    });
  }
  const powers = evenMovingMean(envelope, ENVELOPE_REACH);
  for (let i = 0; i < powers.length; i++) envelope[i] = Math.log(0.03 + 1.5 * Math.abs(powers[i]));
}

/** How far some series' slow level is above its mean, in their usual spreads, compressed. */
function meanLevel(pool: readonly Series[], { frames }: Grid): Float64Array {
  const mean = new Float64Array(frames);
  for (const { level, logSpread, logGain, trust } of pool) {
    evenMovingMean(level, LEVEL_REACH_FRAMES).forEach((usual, frame) => {
      const spreads = (level[frame] - usual) * Math.exp(logGain[frame] - logSpread[frame]);
      if (trust[frame] > 0) mean[frame] += Math.asinh(Math.max(-20, Math.min(20, spreads || 0))) / pool.length;
    });
  }
  return mean;
}
