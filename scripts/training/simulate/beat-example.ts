import type { Source } from '../../../src/fusion/fusion-rule.js';
import { type Windows, windowsOf } from '../../../src/rate/windows.js';
import { INTERVAL_RESOLUTION_S } from '../../../src/waveforms/beat-values.js';
import { beatWaveform } from '../../../src/waveforms/waveform.js';
import { Draws } from '../draws.js';
import { type Example, NO_BREATHING_SHARE, SIMULATED } from '../example.js';
import { reconfigured } from '../reconfigure.js';
import { type Body, drawBody } from './body.js';
import { drawBreaths } from './breaths.js';
import { drawLead, drawPulse, type Sensor } from './sensors.js';
import { drawSubject, type Subject } from './subject.js';

/** A recording that is simulated at the level of one value a beat, which is far cheaper than a whole ECG. */
export function beatExample(seed: number): Example {
  const draws = new Draws(seed);
  const durationS = draws.pick([32, 64, 128, 128, 256, 256, 256, 320, 384, 512]);
  const subject = drawSubject(draws, durationS);
  const breaths = drawBreaths(draws, subject, durationS);
  const isBlank = draws.chance(NO_BREATHING_SHARE);
  const body = drawBody(draws, isBlank ? { ...subject, sinusArrhythmia: 0 } : subject, breaths, durationS);
  const clarity = isBlank ? 0 : subject.clarity * (draws.chance(0.08) ? draws.scale(2, 10) : 1);

  const [leads, pulses] = draws.pick([
    [1, 0],
    [1, 0],
    [1, 0],
    [1, 0],
    [1, 0],
    [1, 0],
    [2, 0],
    [3, 0],
    [0, 1],
    [0, 1],
    [draws.pick([1, 2, 3, 6]), 1],
  ]);
  // Rocking, lifting or a second person can move the electrodes much as breathing does.
  const rival = draws.chance(0.03) ? { ...body, ...drawBreaths(draws, rivalOf(draws, subject), durationS) } : undefined;
  const drawAnyLead = (): Sensor => {
    const lead = drawLead(draws, body, clarity);
    return rival ? blended(lead, drawLead(draws, rival, clarity), draws.pick([0, 0.3, 0.5, 0.7, 1])) : lead;
  };
  const sensors = [
    ...Array.from({ length: leads }, drawAnyLead),
    ...Array.from({ length: pulses }, () => drawPulse(draws, body, clarity)),
  ];
  const windows = windowsOf(durationS, 32, 8);
  const sources = sensors.flatMap((sensor, index) => sourcesOf(draws, `signal${index}`, sensor, body, windows));
  return {
    dataSet: SIMULATED,
    person: String(seed),
    sources: reconfigured(draws, sources, windows, subject.intervalsChance),
    windows,
    labels: isBlank ? undefined : breaths.labels,
  };
}

function rivalOf(draws: Draws, subject: Subject): Subject {
  const rateBpm = Math.min(
    subject.breathingBpm(0) * draws.scale(1.3, 2.5) ** draws.pick([-1, 1]),
    subject.heartBpm(0) / 2,
  );
  const drift = draws.drift(draws.scale(20, 100), 600);
  const share = draws.scale(0.005, 0.1);
  return { ...subject, breathingBpm: (timeS) => rateBpm * Math.exp(share * drift(timeS)) };
}

/** The heart itself follows only the true breathing. */
function blended(own: Sensor, other: Sensor, otherShare: number): Sensor {
  const series = own.series.map(({ measures, values }, index) => {
    const share = measures === 'interval' ? 0 : otherShare;
    return {
      measures,
      values: values.map((value, i) => (share ? (1 - share) * value + share * other.series[index].values[i] : value)),
    };
  });
  return { ...own, series };
}

function sourcesOf(draws: Draws, signal: string, sensor: Sensor, body: Body, windows: Windows): Source[] {
  const { count, durationS, stepS, lengthS } = windows;
  const faults = draws.episodes(
    draws.chance(0.15) ? 150 : 1e6,
    () => draws.scale(30, 100),
    () => 1,
    durationS,
  );
  const middlesS = Float64Array.from({ length: count }, (_, index) => index * stepS + lengthS / 2);
  const usable = Uint8Array.from(middlesS, (timeS) => 1 - faults(timeS));
  const quality = middlesS.map(
    (timeS) => (sensor.quality(timeS - 8) + sensor.quality(timeS) + sensor.quality(timeS + 8)) / 3,
  );
  const measured = (values: Float64Array): Float64Array => values.filter((_, i) => sensor.isMeasured[i]);
  const timeS = measured(body.timeS);
  const estimate = { rateBpm: new Float64Array(count).fill(NaN) };
  return sensor.series.map(({ measures, values }, index) => {
    // As in a clean recording, in which a series may never vary by as much as can be measured.
    const resolution = measures === 'interval' ? INTERVAL_RESOLUTION_S : draws.chance(0.03) ? 1e6 : 0;
    const waveform = beatWaveform(timeS, measured(values), { durationS, measures, resolution });
    return { signal, method: `series${index}`, waveform, estimate, quality, usable };
  });
}
