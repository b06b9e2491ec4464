import { findBeats } from '../../src/beats/find-beats.js';
import { intervalsOf } from '../../src/beats/intervals.js';
import { correlation } from '../../src/dsp/statistics.js';
import { arrayRecording } from '../../src/records/array-recording.js';
import { channelOf } from '../../src/records/channel.js';

/** Signals as ECG leads with their beats found. */
function leadsOf(signals) {
  const recording = arrayRecording(signals);
  return Promise.all(
    signals.map(async (_, index) => {
      const channel = channelOf(recording, index);
      return { ...channel, beats: (await findBeats(channel)).beats };
    }),
  );
}

/** Runs a waveform method on signals (the first alone, for a single-lead method), with defaults for other options. */
export async function derive(method, signals, options = {}, teacher = undefined) {
  const leads = await leadsOf(signals);
  const warnings = [];
  const context = { durationS: leads[0].length / leads[0].samplingHz, warn: (text) => warnings.push(text), teacher };
  const derived = await method.derive(
    { leads, ecg: leads[0], intervals: intervalsOf(leads[0].beats) }[method.input],
    method.options.parse(options),
    context,
  );
  return { waveforms: [derived].flat(), warnings };
}

/** Pearson's r between a waveform's points after `fromS` and a signal at the same times. */
export function likeness({ points }, { samples, samplingHz }, fromS = 10) {
  const late = (_, i) => points.timeS[i] >= fromS;
  const truth = points.timeS.filter(late).map((timeS) => samples[Math.floor(timeS * samplingHz)]);
  return correlation(points.values.filter(late), truth);
}
