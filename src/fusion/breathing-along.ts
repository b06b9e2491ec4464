import { withScratch } from '../dsp/wasm.js';
import type { Windows } from '../rate/windows.js';
import type { FusedBreathing, Source } from './fusion-rule.js';
import { mixerOf } from './tracker/blind-mixtures.js';
import { BreathingRecord } from './tracker/breathing-record.js';
import { countBreaths } from './tracker/count-breaths.js';
import { followBreaths, guidedBy } from './tracker/follow-breaths.js';
import { heartOf } from './tracker/heart.js';
import { shippedModel } from './tracker/model.js';
import { seriesBySignal, windowNear } from './tracker/series.js';
import { stretchesOf } from './tracker/stretches.js';

/** The tracker's fused waveform and its breaths, along the rates (one a window, not all NaN) that another rule has found. */
export function breathingAlong(sources: readonly Source[], windows: Windows, rateBpm: Float64Array): FusedBreathing {
  const record = new BreathingRecord(windows.durationS);
  let heldBpm = rateBpm.find(Number.isFinite)!;
  const filled = rateBpm.map((rate) => (heldBpm = Number.isFinite(rate) ? rate : heldBpm));
  for (const stretch of stretchesOf(windows, sources.length)) {
    const { grid } = stretch;
    const guideBpm = Float64Array.from({ length: grid.frames }, (_, frame) => filled[windowNear(frame, windows, grid)]);
    withScratch(() => {
      const signals = seriesBySignal(sources, windows, grid);
      if (signals.length === 0) return;
      const [heart, guided] = [heartOf(signals, grid), guidedBy(guideBpm, signals.map(mixerOf))];
      const followed = followBreaths(signals.flat(), guided, heart, grid, shippedModel().waveformNetwork);
      record.add({ ...followed, ...countBreaths(followed, new Float64Array(grid.frames), heart) }, stretch);
    });
  }
  return record.finish();
}
