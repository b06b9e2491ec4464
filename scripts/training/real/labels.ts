import { firstAtOrAfter } from '../../../src/dsp/first-at-or-after.js';
import { spansS } from '../../../src/dsp/spans.js';
import { mean, median, quantile, standardDeviation } from '../../../src/dsp/statistics.js';
import type { RatedSpans } from '../../../src/evaluate/truth/span-rates.js';
import { findBreaths } from '../../../src/rate/find-breaths.js';
import { windowsOf } from '../../../src/rate/windows.js';
import { channelOf } from '../../../src/records/channel.js';
import { assignRoles } from '../../../src/records/roles.js';
import { findReference } from '../../../src/reference/find-reference.js';
import { decimateChannel } from '../../../src/waveforms/decimate-channel.js';
import { WAVEFORM_HZ } from '../../../src/waveforms/waveform.js';
import { EXACT, type Labels, ROUGH, UNKNOWN } from '../example.js';
import type { DataSet } from '../manifest.js';
import { configOf, type DataRecord } from './records.js';

/** Breaths are exact inside the truth's spans where they give its rate to within this share. */
const AGREEMENT = 0.04;
const FINE_HZ = 10;
/** A belt is counted with each of these as its shallowest breath. */
const LEAST_DEPTHS = [0.25, 0.15];
/** A count displaces those before it if the truth bears out this many times as much of it. */
const MARGIN = 1.1;
/** An interval this many times the usual one holds a pause. */
const PAUSE_RATIO = 2.5;
/** Hardly any pause is longer: the sensor was off. */
const LONGEST_PAUSE_S = 90;
/** A wave of the belt under this share of the deeper ones among so many on each side is no breath. */
const SHALLOWEST = 0.2;
const NEIGHBOURS = 20;

/**
 * The breaths that the truth bears out best: its own, the record's reference's, or a count on its belt. Failing those,
 * breaths made up from the truth's rates. Undefined if the record has neither a true rate nor a working belt.
 */
export async function labelsOf(dataSet: DataSet, { recording, truth }: DataRecord): Promise<Labels | undefined> {
  const { windowS, stepS, roles: givenRoles, reference: options } = configOf(dataSet);
  const [roles, windows] = [assignRoles(recording, givenRoles), windowsOf(recording.durationS, windowS, stepS)];
  const reference = await findReference(recording, roles, windows, options);
  const startS = truth?.spans?.startS ?? Float64Array.from({ length: windows.count }, (_, i) => i * stepS);
  const endS = truth?.spans?.endS ?? startS.map((timeS) => timeS + windowS);
  const rateBpm = (dataSet.truth ? truth?.ratesIn({ startS, endS }) : reference?.rateBpm) ?? startS.map(() => NaN);
  const spans = { startS, endS, rateBpm };

  const belt = (dataSet.belts ?? [])
    .map((name) => recording.signals.findIndex((signal) => new RegExp(name, 'i').test(signal.name)))
    .concat(dataSet.belts ? [] : roles.indexOf('respiration'))
    .find((index) => index >= 0);
  const counts = [truth?.breathsS, reference?.breathTimesS?.()];
  let volume: Float64Array | undefined;
  if (belt !== undefined) {
    // A belt that the manifest names is trusted throughout, and any other only where it passes a reference's tests.
    volume = dataSet.belts
      ? await decimateChannel(channelOf(recording, belt), recording.durationS)
      : (await findReference(recording, roles, windows, { ...options, signal: recording.signals[belt].name }))
          ?.waveform;
    const fine = await decimateChannel(channelOf(recording, belt), recording.durationS, FINE_HZ);
    const fastestBpm = Math.max(45, 2 * median(rateBpm) || 0);
    counts.push(
      ...LEAST_DEPTHS.map((leastDepth) => findBreaths(fine, fastestBpm, { samplingHz: FINE_HZ, leastDepth })),
    );
  }
  let best: Pick<Labels, 'breathsS' | 'known' | 'pauseS'> | undefined;
  const exactShare = ({ known, breathsS }: NonNullable<typeof best>): number =>
    spansS(breathsS).reduce((sum, spanS, i) => sum + (known[i] === EXACT ? spanS : 0), 0) / recording.durationS;
  for (const breathsS of counts) {
    const labelled = breathsS && checked(breathsS, spans, volume);
    if (labelled && (!best || exactShare(labelled) > MARGIN * exactShare(best))) best = labelled;
  }
  const isCounted = best && !dataSet.isWeak && (exactShare(best) > 0 || !rateBpm.some(Number.isFinite));
  const breaths = isCounted && best ? best : pacedBy(spans, recording.durationS);
  if (!breaths.known.some(Boolean)) return undefined;
  return {
    ...breaths,
    volume: volume && between(volume),
    isUpright: dataSet.isUpright,
    rateBpm: (fromS, toS) =>
      truth?.ratesIn({ startS: Float64Array.of(fromS), endS: Float64Array.of(toS) })[0] ??
      (toS - fromS === windowS ? (rateBpm[fromS / stepS] ?? NaN) : NaN),
  };
}

function between(even: Float64Array): (timeS: number) => number {
  return (timeS) => {
    const [i, share] = [Math.floor(timeS * WAVEFORM_HZ), (timeS * WAVEFORM_HZ) % 1];
    return even[i] + share * (even[i + 1] - even[i]);
  };
}

/** Outside the truth's spans, where breathing is uneven or stops, the breaths are rough labels as long as a belt works. */
function checked(
  allS: Float64Array,
  { startS, endS, rateBpm }: RatedSpans,
  volume: Float64Array | undefined,
): Pick<Labels, 'breathsS' | 'known' | 'pauseS'> {
  const usualS = median(spansS(allS));
  const part = (fromS: number, toS: number): Float64Array | undefined =>
    volume?.subarray(Math.max(0, fromS * WAVEFORM_HZ), toS * WAVEFORM_HZ + 1);
  const depths = allS.map((timeS) => standardDeviation(part(timeS - usualS / 2, timeS + usualS / 2) ?? []));
  const deeper = (i: number): number => quantile(depths.subarray(Math.max(0, i - NEIGHBOURS), i + NEIGHBOURS), 0.75);
  const breathsS = allS.filter((_, i) => !(depths[i] < SHALLOWEST * deeper(i)));

  const intervalsS = breathsS.map((timeS, i) => breathsS[i + 1] - timeS);
  const known = Uint8Array.from(intervalsS, (intervalS, i) =>
    intervalS < LONGEST_PAUSE_S && part(breathsS[i], breathsS[i + 1])?.every(Number.isFinite) ? ROUGH : UNKNOWN,
  );
  rateBpm.forEach((trueBpm, span) => {
    const [first, last] = [firstAtOrAfter(breathsS, startS[span]), firstAtOrAfter(breathsS, endS[span]) - 1];
    const countedBpm = (60 * (last - first)) / (breathsS[last] - breathsS[first]);
    if (Math.abs(countedBpm / trueBpm - 1) < AGREEMENT) known.fill(EXACT, first, last);
  });
  const pauseS = intervalsS.map((intervalS, i) => {
    const nearS = median(intervalsS.subarray(Math.max(0, i - 5), i + 6));
    return intervalS > PAUSE_RATIO * nearS ? intervalS - nearS : 0;
  });
  return { breathsS, known, pauseS };
}

function pacedBy(
  { startS, endS, rateBpm }: RatedSpans,
  durationS: number,
): Pick<Labels, 'breathsS' | 'known' | 'pauseS'> {
  const [breathsS, known]: number[][] = [[], []];
  for (let timeS = 0; timeS < durationS;) {
    const paceBpm = mean(rateBpm.filter((rate, i) => rate > 0 && startS[i] <= timeS && timeS < endS[i]));
    breathsS.push(timeS);
    known.push(paceBpm > 0 ? ROUGH : UNKNOWN);
    timeS += 60 / paceBpm || 1;
  }
  return {
    breathsS: Float64Array.from(breathsS),
    known: Uint8Array.from(known),
    pauseS: new Float64Array(known.length),
  };
}
