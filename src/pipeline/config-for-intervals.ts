import { RecordSkipped } from '../errors.js';
import type { Config, Selection } from './config.js';
import type { Parts } from './parts.js';

/** The part of a configuration that needs only beats. If nothing is left of the final fusion, the next takes its place. */
export function configForIntervals(
  record: string,
  config: Config,
  parts: Parts,
  warn: (message: string) => void,
): Config {
  const runs = (name: string): boolean => parts.waveforms[config.methods[name].waveform.type].input === 'intervals';
  const unlessPartnerless = (quality: Selection | undefined): Selection | undefined => {
    const partner = quality && parts.qualityIndices[quality.type].partner?.(quality);
    return partner === undefined || runs(partner) ? quality : undefined;
  };
  const methods = Object.entries(config.methods)
    .filter(([name]) => runs(name))
    .map(([name, method]) => [name, { ...method, quality: unlessPartnerless(method.quality) }] as const);
  const fusions = Object.entries(config.fusions)
    .filter(([, fusion]) => fusion.methods.some(runs))
    .map(([name, fusion]) => {
      const [quality, pulseQuality] = [fusion.quality, fusion.pulseQuality].map(unlessPartnerless);
      return [name, { ...fusion, quality, pulseQuality }] as const;
    });
  if (fusions.length === 0) {
    const problem = `it gives only beat intervals, and the methods of ${config.name} need an ECG.`;
    throw new RecordSkipped(record, `${problem} Use the default preset.`);
  }
  const final = config.fusions[config.final].methods.some(runs) ? config.final : fusions[0][0];
  if (final !== config.final) warn(`${config.final} needs an ECG, so the final rates are those of ${final}.`);
  // A method with no estimator has no rates of its own that would be missed.
  if (Object.entries(config.methods).some(([name, { estimator }]) => estimator && !runs(name))) {
    const names = methods.map(([name]) => name).join(', ');
    warn(`Beat intervals give only ${names}. The other methods of ${config.name} need an ECG, and are in no fusion.`);
  }
  return { ...config, methods: Object.fromEntries(methods), fusions: Object.fromEntries(fusions), final };
}
