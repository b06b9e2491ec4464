import type { Channel } from '../records/channel.js';

/** The grid of `Beats.shapes`: 25 points, 8 ms apart, with the beat's time at point 12. */
export const SHAPE_HZ = 125;
export { SHAPE_CENTRE, SHAPE_LENGTH } from '../dsp/kernels.js';

/** The QRS complexes of one lead, in time order. */
export interface Beats {
  /** The dominant peak of each complex, with sub-sample precision. */
  readonly timeS: Float64Array;
  /** 1 for a beat of the dominant shape; 0 for one unlike it, such as an ectopic beat, or artefact. */
  readonly typical: Uint8Array;
  /** The correlation of each beat's slopes with those of the dominant shape. */
  readonly likeness: Float32Array;
  /**
   * `SHAPE_LENGTH` values a beat: the complex in the signal's units, aligned to the dominant shape, less `baseline`,
   * and turned over where needed so that the dominant peak points up. Use those of typical beats only.
   */
  readonly shapes: Float32Array;
  /** The signal's level just before each complex, turned over with the shapes. */
  readonly baseline: Float64Array;
  /** The size of the fast noise between each complex and the next; NaN where samples are missing. */
  readonly noise: Float32Array;
  /** -1 if the shapes were turned over, else 1. */
  readonly polarity: 1 | -1;
}

export interface EcgLead extends Channel {
  readonly beats: Beats;
}

/** The pulses of a photoplethysmogram, arterial pressure or tonometry signal, in time order. */
export interface Pulses {
  /** The steepest point of each upstroke, with sub-sample precision. */
  readonly timeS: Float64Array;
  /** 1 for a pulse like its neighbours; 0 for artefact. */
  readonly typical: Uint8Array;
  /** The signal's value at each onset and at each systolic peak. */
  readonly foot: Float64Array;
  readonly peak: Float64Array;
}

export interface PulseSignal extends Channel {
  readonly pulses: Pulses;
}
