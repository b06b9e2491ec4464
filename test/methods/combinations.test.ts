import { describe, expect, it } from 'vitest';
import { median } from '../../src/dsp/statistics.js';
import { FUSION_RULES } from '../../src/fusion/table.js';
import { analyse } from '../../src/pipeline/analyse.js';
import { loadConfig } from '../../src/pipeline/load-config.js';
import { QUALITY_INDICES } from '../../src/quality/table.js';
import { ESTIMATORS } from '../../src/rate/table.js';
import { arrayRecording } from '../../src/records/array-recording.js';
import { simulate } from '../../src/simulate/simulate.js';
import { WAVEFORMS } from '../../src/waveforms/table.js';

const RATE_BPM = 17;
const simulated = (options) =>
  arrayRecording(
    simulate({
      durationS: 256,
      breathingBpm: RATE_BPM,
      heartBpm: 80,
      ...options,
      signals: ['X', 'Y', 'Z', 'PLETH', 'RESP'],
    }).signals,
  );
const quiet = simulated({});
/** These waveforms show next to no breathing in the quiet record. */
const LOUDER = {
  'muscle-noise': simulated({ muscleMv: 0.02 }),
  'baseline-slope': simulated({ baselineModulationMv: 0.3 }),
};
const byName = (table, make) => Object.fromEntries(Object.keys(table).map((name) => [name, make(name)]));

/** Analyses the recording with these methods and fusions in place of a preset's. */
function analyseWith(methods, fusions, recording = quiet) {
  const cleared = { rsa: null, rs: null, ra: null, 'qrs-area': null };
  const overrides = {
    windowS: 32,
    stepS: 32,
    use: ['ecg', 'pulse'],
    methods: { ...cleared, ...methods },
    fusions: { kalman: null, ...fusions },
    final: Object.keys(fusions)[0],
  };
  return analyse(recording, loadConfig({ preset: 'johnson', overrides }));
}

const errorsOf = ({ rateBpm }) => rateBpm.map((rate) => Math.abs(rate - RATE_BPM));

it.each(Object.keys(WAVEFORMS))('every estimator finds the breathing in the waveform %s', async (waveform) => {
  const methods = byName(ESTIMATORS, (estimator) => ({ waveform, estimator }));
  const { estimates } = await analyseWith(methods, { fused: { rule: 'median' } }, LOUDER[waveform] ?? quiet);
  for (const estimator of Object.keys(ESTIMATORS)) {
    const own = estimates.filter(({ method }) => method.split('.')[0] === estimator);
    // Breathing need not show in every lead or component, so the best one speaks. A trained method misses half.
    const answering = own.filter(({ rateBpm }) => rateBpm.filter(Number.isFinite).length >= rateBpm.length / 2);
    expect(Math.min(...answering.map((estimate) => median(errorsOf(estimate)))), estimator).toBeLessThan(0.5);
  }
});

describe.each(Object.keys(QUALITY_INDICES))('with the quality index %s', (type) => {
  it('every fusion rule finds the breathing', async () => {
    const quality = QUALITY_INDICES[type].partner ? { type, partner: 'interval' } : type;
    const methods = {
      amplitude: { waveform: 'r-amplitude', quality },
      interval: { waveform: 'beat-interval', quality },
    };
    const { estimates } = await analyseWith(
      methods,
      byName(FUSION_RULES, (rule) => ({ rule })),
    );
    const assessed = estimates.filter(({ method }) => method in methods);
    expect(assessed).toHaveLength(6);
    for (const { quality } of assessed) expect(quality.every((value) => value >= 0 && value <= 1)).toBe(true);
    for (const rule of Object.keys(FUSION_RULES)) {
      const fused = estimates.find(({ signal, method }) => signal === 'all' && method === rule);
      expect(Math.max(...errorsOf(fused)), rule).toBeLessThan(1);
    }
  });
});
