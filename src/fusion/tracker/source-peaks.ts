import * as kernels from '../../dsp/kernels.js';
import { parabolaVertex } from '../../dsp/parabola-vertex.js';
import { scratch } from '../../dsp/wasm.js';
import type { RateRange } from '../../rate/rate-range.js';
import type { Windows } from '../../rate/windows.js';
import { FRAME_S, positionOf, rateAt, RATES } from './grid.js';
import type { Series } from './series.js';
import type { Stretch } from './stretches.js';
import { BANDS } from './wavelets.js';

/** Fills in a series' own tallest peak in each window of a stretch, for comparison only. Call it in `withScratch`. */
export function fillPeaks(
  { transform }: Series,
  { grid, firstWindow, endWindow }: Stretch,
  windows: Windows,
  range: RateRange,
  rateBpm: Float64Array,
): void {
  const lowest = Math.max(1, Math.round(positionOf(range.minBpm)));
  const highest = Math.min(RATES - 2, Math.round(positionOf(range.maxBpm)));
  const [powers, spectra, unused] = [0, 1, 2].map(() => scratch.floats(grid.frames * RATES));
  kernels.addPowers(transform, BANDS, grid.frames, scratch.floats(grid.frames).fill(1), powers, unused);
  kernels.addNearRows(powers, grid.frames, RATES, Math.floor(windows.lengthS / 2 / FRAME_S), spectra);
  for (let index = firstWindow; index < endWindow; index++) {
    const middleS = index * windows.stepS + windows.lengthS / 2 - grid.startS;
    const row = RATES * Math.min(grid.frames - 1, Math.round(middleS / FRAME_S));
    const position = tallestPeak(spectra, row + lowest, row + highest) - row;
    rateBpm[index] = Math.max(range.minBpm, Math.min(range.maxBpm, rateAt(position)));
  }
}

/** NaN if the spectrum only falls or rises. */
function tallestPeak(spectrum: Float32Array, lowest: number, highest: number): number {
  let peak = -1;
  for (let at = lowest, tallest = 0; at <= highest; at++) {
    if (spectrum[at] > tallest && spectrum[at] > spectrum[at - 1] && spectrum[at] >= spectrum[at + 1]) {
      tallest = spectrum[(peak = at)];
    }
  }
  return peak < 0 ? NaN : peak + parabolaVertex(spectrum[peak - 1], spectrum[peak], spectrum[peak + 1]);
}
