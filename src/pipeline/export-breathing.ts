import { mean, median, standardDeviation } from '../dsp/statistics.js';
import { breathingAlong } from '../fusion/breathing-along.js';
import type { Fused, FusedBreath } from '../fusion/fusion-rule.js';
import type { Windows } from '../rate/windows.js';
import { WAVEFORM_HZ, waveformLength } from '../waveforms/waveform.js';
import type { Analysis } from './analysis.js';
import { type FusionResults, wantsBreathing } from './run-fusions.js';
import type { Setting } from './run-methods.js';

/** In samples: a breath at 4/min. */
const LONGEST_REACH = 15 * WAVEFORM_HZ;

type Breaths = Pick<Analysis, 'breathTimesS' | 'breathLengthsS' | 'breathDepths' | 'signConfidence'>;

/** The waveforms and breaths that the configuration asks for, wherever a window has a rate or shows breathing without one. */
export function exportBreathing(
  { final, finalSources }: FusionResults,
  measured: Float64Array | undefined,
  { config, windows }: Setting,
): Pick<Analysis, 'waveforms'> & Breaths {
  const waveforms = new Map<string, Float64Array>();
  if (!wantsBreathing(config)) return { waveforms, ...measureBreaths([], new Float64Array()) };

  const shown = shownSamples(final, windows);
  const { waveform, breaths } =
    final.breathing ??
    (shown.includes(1)
      ? breathingAlong(finalSources, windows, final.overall.rateBpm)
      : { waveform: new Float64Array(shown.length), breaths: [] });
  const scale = 1 / standardDeviation(waveform.filter((value, i) => shown[i] && !Number.isNaN(value)));
  const fused = waveform.map((value, i) => (shown[i] ? scale * value : NaN));
  if (config.export.includes('waveforms')) {
    waveforms.set('fused', fused);
    if (measured) waveforms.set('reference', measured);
  }
  const marks = measureBreaths(breaths, fused);
  // Sinus arrhythmia grows with a breath's length and with calm as much as with its depth.
  if (finalSources.every(({ waveform }) => waveform.measures === 'interval')) marks.breathDepths.fill(NaN);
  return { waveforms, ...marks };
}

function shownSamples({ overall, isSeen }: Fused, { lengthS, stepS, durationS }: Windows): Uint8Array {
  const shown = new Uint8Array(waveformLength(durationS));
  overall.rateBpm.forEach((rate, index) => {
    if (Number.isNaN(rate) && !isSeen?.[index]) return;
    shown.fill(1, Math.floor(index * stepS * WAVEFORM_HZ), Math.ceil((index * stepS + lengthS) * WAVEFORM_HZ));
  });
  return shown;
}

/** Of the breaths that were seen where there is a waveform. */
function measureBreaths(breaths: readonly FusedBreath[], fused: Float64Array): Breaths {
  const sampleOf = (index: number): number => Math.floor(breaths[index]?.timeS * WAVEFORM_HZ);
  const isKept = (index: number): boolean => Number.isFinite(fused[sampleOf(index)]) && breaths[index].isSeen;
  const kept = [...breaths.keys()].filter(isKept);
  const between = (index: number): Float64Array => fused.subarray(sampleOf(index), sampleOf(index + 1) + 1);
  const breathLengthsS = Float64Array.from(kept, (index) =>
    isKept(index + 1) && !between(index).includes(NaN) ? breaths[index + 1].timeS - breaths[index].timeS : NaN,
  );
  // A breath reaches as far as its nearer neighbour, so that one beside a pause is measured like any other.
  const depths = Float64Array.from(kept, (index) => {
    const at = sampleOf(index);
    const reach = Math.min(
      ...[at - sampleOf(index - 1), sampleOf(index + 1) - at].map((gap) => gap || Infinity),
      LONGEST_REACH,
    );
    const part = (from: number, to: number): Float64Array =>
      fused
        .subarray(Math.max(0, at + Math.floor(from * reach)), at + Math.ceil(to * reach) + 1)
        .filter(Number.isFinite);
    return Math.max(...part(-0.25, 0.25)) - (Math.min(...part(-0.75, 0)) + Math.min(...part(0, 0.75))) / 2;
  });
  const usualDepth = median(depths);
  return {
    breathTimesS: Float64Array.from(kept, (index) => breaths[index].timeS),
    breathLengthsS,
    breathDepths: depths.map((depth) => depth / usualDepth),
    signConfidence: mean(kept.map((index) => breaths[index].signChance)),
  };
}
