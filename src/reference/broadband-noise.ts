import { median } from '../dsp/statistics.js';

/** Broadband noise is the same over either of these, and a machine's whine is not. */
const SPACINGS_S = [0.02, 0.04];
/** A whole number of cycles of mains at both 50 and 60 Hz. */
const MAINS_LAG_S = 0.1;
/** So many places give the noise to about a tenth. */
const PLACES = 127;

/**
 * The standard deviation of the white noise on a respiration channel. Second differences leave out the breathing, and
 * their change over `MAINS_LAG_S` leaves out the hum, which does a working sensor no harm. Their median leaves out steep
 * edges.
 */
export function broadbandNoise(trace: Float64Array, samplingHz: number): number {
  const [lag, ...spacings] = [MAINS_LAG_S, ...SPACINGS_S].map((timeS) => Math.max(1, Math.round(timeS * samplingHz)));
  const usualSizes = spacings.map((spacing) => {
    const bend = (i: number): number => trace[i] - 2 * trace[i + spacing] + trace[i + 2 * spacing];
    const room = Math.max(0, trace.length - lag - 2 * spacing);
    const sizes = new Float64Array(Math.min(room, PLACES));
    for (let place = 0; place < sizes.length; place++) {
      const i = Math.floor((place * room) / sizes.length);
      sizes[place] = Math.abs(bend(i) - bend(i + lag));
    }
    return median(sizes) || 0;
  });
  // White noise comes out √12 times as large, and its median size is 0.674 of its standard deviation.
  return Math.min(...usualSizes) / (0.674 * Math.sqrt(12));
}
