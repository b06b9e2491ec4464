import * as kernels from '../../dsp/kernels.js';
import { scratch } from '../../dsp/wasm.js';
import { WAVEFORM_HZ } from '../../waveforms/waveform.js';
import { FRAME } from './grid.js';

/** Smoothing over less than this would let through the image of fast breathing that sampling at 4 Hz makes. */
const LEAST_SMOOTHING_S = 0.7;
/** The SD of the smoothing, in breaths. Less would follow an odd breath better, and more would withstand more noise. */
const SMOOTHING = 0.6;

/** A phase in cycles, with its cosine and its sine, at each sample. */
export interface Carrier {
  readonly cycles: Float64Array;
  readonly cosines: Float32Array;
  readonly sines: Float32Array;
}

/** Call it in `withScratch`. */
export function carrierOf(cycles: Float64Array): Carrier {
  const [turns, cosines, sines] = [0, 1, 2].map(() => scratch.unsetFloats(cycles.length));
  for (let i = 0; i < cycles.length; i++) turns[i] = cycles[i] - Math.floor(cycles[i]);
  kernels.fromAngles(turns, turns.length, cosines, sines);
  return { cycles, cosines, sines };
}

/** A complex number for each sample, which turns once a breath. */
export interface Analytic {
  readonly real: Float32Array;
  readonly imaginary: Float32Array;
}

/**
 * The part of a waveform that is near the guide's rate. Shifted down in frequency by the guide, it is a slowly turning
 * phasor, which is smoothed by a near Gaussian and shifted back. Call it in `withScratch`.
 */
export function narrowBand(
  { cycles, cosines, sines }: Carrier,
  real: Float32Array,
  imaginary?: Float32Array,
): Analytic {
  const { length } = real;
  const [re, im, gains] = [length, length, length / FRAME].map(scratch.unsetFloats);
  for (let i = 0; i < length; i++) {
    // Half of a real waveform turns the other way, and is lost.
    const x = imaginary ? real[i] : 2 * real[i];
    const y = imaginary ? imaginary[i] : 0;
    re[i] = x * cosines[i] + y * sines[i];
    im[i] = y * cosines[i] - x * sines[i];
  }
  for (let i = 0; i < length; i += FRAME) {
    const breath = (FRAME - 1) / (cycles[i + FRAME - 1] - cycles[i]);
    const span = Math.max(LEAST_SMOOTHING_S * WAVEFORM_HZ, SMOOTHING * breath);
    // Each of four one-pole filters adds a quarter of the variance, which is (1 - g) / g² for a gain g.
    gains[i / FRAME] = 2 / (1 + Math.sqrt(1 + span * span));
  }
  smoothTwice(re, im, gains, 0, 1);
  smoothTwice(re, im, gains, length - 1, -1);
  for (let i = 0; i < length; i++) {
    const x = re[i];
    re[i] = x * cosines[i] - im[i] * sines[i];
    im[i] = x * sines[i] + im[i] * cosines[i];
  }
  return { real: re, imaginary: im };
}

function smoothTwice(re: Float32Array, im: Float32Array, gains: Float32Array, first: number, step: number): void {
  for (let i = first, onceRe = 0, onceIm = 0, twiceRe = 0, twiceIm = 0; i >= 0 && i < re.length; i += step) {
    const gain = gains[Math.floor(i / FRAME)];
    onceRe += gain * (re[i] - onceRe);
    onceIm += gain * (im[i] - onceIm);
    re[i] = twiceRe += gain * (onceRe - twiceRe);
    im[i] = twiceIm += gain * (onceIm - twiceIm);
  }
}

/** Unwraps the angles into cycles, taking each step to be the one nearest to the guide's. Call it in `withScratch`. */
export function phaseOf(
  guide: Carrier,
  { real, imaginary }: Analytic,
): { cycles: Float64Array; amplitude: Float32Array } {
  const { length } = real;
  const [angles, amplitude] = [length, length].map(scratch.unsetFloats);
  const cycles = scratch.unsetDoubles(length);
  kernels.toAngles(real, imaginary, length, angles, amplitude);
  for (let i = 0, turns = 0; i < length; i++) {
    if (i > 0) turns += Math.floor(guide.cycles[i] - guide.cycles[i - 1] - angles[i] + angles[i - 1] + 0.5);
    cycles[i] = turns + angles[i];
  }
  return { cycles, amplitude };
}
