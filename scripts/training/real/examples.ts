import { firstAtOrAfter } from '../../../src/dsp/first-at-or-after.js';
import { spansS } from '../../../src/dsp/spans.js';
import { median } from '../../../src/dsp/statistics.js';
import type { Source } from '../../../src/fusion/fusion-rule.js';
import { windowsOf } from '../../../src/rate/windows.js';
import { beatWaveform } from '../../../src/waveforms/waveform.js';
import { withArrhythmia } from '../arrhythmia.js';
import { Draws } from '../draws.js';
import { type Example, type Labels, NO_BREATHING_SHARE } from '../example.js';
import type { DataSet, Manifest } from '../manifest.js';
import { reconfigured } from '../reconfigure.js';
import { asShown } from '../shown.js';
import { intervalsAlone, isPulse, sourcesOf } from '../sources.js';
import { recordedNoises, spoiled } from '../spoil.js';
import { withBreathHold } from './breath-hold.js';
import { labelsOf } from './labels.js';
import { configOf, recordsOf } from './records.js';
import { surrogateOf } from './surrogate.js';

const NOISY_COPIES = 2;
const ARRHYTHMIA_SHARE = 0.07;
const HOLD_SHARE = 0.22;
const CROP_S = 384;

export type Labelled = Example & { readonly labels: Labels };

/** One record as it is, and its copies with noise. */
export interface WholeRecord {
  readonly clean: Labelled;
  readonly noisy: readonly Labelled[];
}

/** The records of each data set in turn that have beats and a truth. */
export async function* wholeRecords(manifest: Manifest): AsyncGenerator<[DataSet, WholeRecord[]]> {
  const [draws, noises] = [new Draws(1), await recordedNoises(manifest)];
  for (const dataSet of manifest.dataSets) {
    const records: WholeRecord[] = [];
    for (const record of await recordsOf(dataSet)) {
      const { recording, person } = record;
      const labels = await labelsOf(dataSet, record);
      if (!labels) continue;
      const clean = { dataSet: dataSet.name, person, labels, ...(await sourcesOf(recording, dataSet.config)) };
      const noisy: Labelled[] = [];
      for (let copy = 0; copy < NOISY_COPIES && noises && !dataSet.isWeak; copy++) {
        const lead = await spoiled(draws, recording, configOf(dataSet).roles, noises);
        if (lead) noisy.push({ ...clean, ...(await sourcesOf(lead)) });
      }
      if (clean.sources.length > 0) records.push({ clean, noisy: noisy.filter(({ sources }) => sources.length > 0) });
    }
    yield [dataSet, records];
  }
}

/** A record with its ECG leads alone, its pulse signals alone, and its beat intervals alone. */
export function byKindOfSignal(whole: Example): Example[] {
  const [leads, pulses] = [false, true].map((wantsPulse) =>
    whole.sources.filter((source) => isPulse(source, whole.sources) === wantsPulse),
  );
  return [leads, pulses, intervalsAlone(leads)].flatMap((sources) =>
    sources.length ? [asShown({ ...whole, sources })] : [],
  );
}

/** So many examples, from each record in turn. Some have their breathing taken out, for a while or throughout. */
export function* variedExamples(draws: Draws, records: readonly WholeRecord[], count: number): Generator<Example> {
  for (let i = 0; i < count && records.length > 0; i++) {
    const { clean, noisy } = records[i % records.length];
    const crop = croppedExample(draws, noisy.length > 0 && draws.chance(0.25) ? draws.pick(noisy) : clean);
    const isBlank = draws.chance(NO_BREATHING_SHARE);
    const plain = isBlank ? surrogateOf(draws, crop) : draws.chance(HOLD_SHARE) ? withBreathHold(draws, crop) : crop;
    if (plain.sources.length === 0) continue;
    const example = withArrhythmia(draws, plain, ARRHYTHMIA_SHARE);
    yield asShown({ ...example, sources: reconfigured(draws, example.sources, example.windows) });
  }
}

/** Some minutes of some of a record's signals, played faster or slower, so that it covers rates that it lacks. */
function croppedExample(draws: Draws, whole: Labelled): Example {
  const { breathsS, known, pauseS, volume, isUpright } = whole.labels;
  const heartBpm = 60 / median(spansS(whole.sources[0].waveform.points.timeS.subarray(0, 500)));
  // Every second beat alone gives a slower heart beside the same breathing, and real aliases.
  const keepEvery = draws.chance(0.07) ? 2 : 1;
  const wantedSpeed = draws.chance(0.3) ? 1 : keepEvery * Math.exp(draws.normal(0.25));
  const speed = Math.max((45 * keepEvery) / heartBpm, Math.min((215 * keepEvery) / heartBpm, wantedSpeed)) || 1;
  const spanS = Math.min(whole.windows.durationS, Math.max(40, draws.pick([CROP_S, CROP_S, CROP_S, 256, 96]) * speed));
  const middleS = draws.pick([...breathsS.filter((_, i) => known[i])]);
  const fromS = Math.max(0, Math.min(whole.windows.durationS - spanS, middleS - draws.between(0.2, 0.8) * spanS));
  const windows = windowsOf(spanS / speed, 32, 8);

  const cut = remembered((timeS: Float64Array) => {
    const [first, end] = [firstAtOrAfter(timeS, fromS), firstAtOrAfter(timeS, fromS + spanS)];
    const kept = Array.from({ length: Math.floor((end - first) / keepEvery) }, (_, i) => first + i * keepEvery);
    return { kept, timeS: Float64Array.from(kept, (at) => (timeS[at] - fromS) / speed) };
  });
  const nearest = Array.from({ length: windows.count }, (_, index) =>
    Math.max(0, Math.min(whole.windows.count - 1, Math.round((fromS + (8 * index + 16) * speed - 16) / 8))),
  );
  const usable = remembered((flags: Uint8Array) => Uint8Array.from(nearest, (at) => flags[at]));
  const quality = remembered((values: Float64Array) => Float64Array.from(nearest, (at) => values[at]));
  const sources = someSignals(draws, whole.sources).map((source): Source => {
    const { points, measures, resolution } = source.waveform;
    const { kept, timeS } = cut(points.timeS);
    const scale = measures === 'interval' ? keepEvery / speed : 1;
    const values = Float64Array.from(kept, (at) => scale * points.values[at]);
    const waveform = beatWaveform(timeS, values, { durationS: windows.durationS, measures, resolution });
    return { ...source, waveform, usable: usable(source.usable), quality: quality(source.quality) };
  });
  const labels = {
    known,
    isUpright,
    volume: volume && ((timeS: number) => volume(fromS + timeS * speed)),
    breathsS: breathsS.map((timeS) => (timeS - fromS) / speed),
    pauseS: pauseS.map((lengthS) => lengthS / speed),
  };
  return { ...whole, sources, windows, labels };
}

function someSignals(draws: Draws, sources: readonly Source[]): Source[] {
  const pulses = sources.filter((source) => isPulse(source, sources));
  const leads = sources.filter((source) => !pulses.includes(source));
  if (leads.length === 0 || (pulses.length > 0 && draws.chance(0.25))) return pulses;
  const { signal } = draws.pick(leads);
  const chosen = draws.chance(0.6) ? leads.filter((source) => source.signal === signal) : leads;
  return draws.chance(0.15) ? [...chosen, ...pulses] : chosen;
}

/** Sources that share an array go on sharing what is made from it. */
function remembered<Key, Value>(make: (key: Key) => Value): (key: Key) => Value {
  const made = new Map<Key, Value>();
  return (key) => made.get(key) ?? made.set(key, make(key)).get(key)!;
}
