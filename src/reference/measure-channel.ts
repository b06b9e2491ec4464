import { countKnown } from '../dsp/finite-runs.js';
import { measureWindows } from '../rate/estimator.js';
import type { Windows } from '../rate/windows.js';
import type { Channel } from '../records/channel.js';
import { decimateChannel } from '../waveforms/decimate-channel.js';
import { evenWaveform, type Waveform, WAVEFORM_HZ } from '../waveforms/waveform.js';
import { CAPNOGRAM_HZ, capnogramRates, findExpirations } from './capnogram-rates.js';
import { channelBreaths } from './channel-breaths.js';
import { channelShows, type Shown } from './channel-shows.js';
import { type HeartbeatLength, meanOverHeartbeat } from './heartbeat.js';
import { REFERENCE_RULES } from './table.js';

/** Movement and drift pass for breaths now and then by chance, so this share of the windows nearby must have a rate. */
const LEAST_NEARBY_SHARE = 0.25;
const NEARBY_S = 120;
/** A pause in breathing looks like a dead sensor, and belongs in the waveform. Hardly any lasts as long as this. */
const LONGEST_PAUSE_S = 120;

export interface Measuring {
  readonly windows: Windows;
  /** The name of one of `REFERENCE_RULES`, and its options. */
  readonly rule: Readonly<Record<string, unknown>>;
  readonly heartbeatAt: HeartbeatLength;
}

/** A capnogram or another respiration channel, with a rate in the windows where it shows breathing. */
export interface MeasuredChannel {
  readonly name: string;
  readonly kind: 'capnogram' | 'respiration';
  readonly shown: readonly Shown[];
  readonly rateBpm: Float64Array;
  /** The channel at `WAVEFORM_HZ`, NaN where it shows no breathing for longer than any pause. */
  readonly waveform: Float64Array;
  readonly breathTimesS: () => Float64Array;
}

type Count = Pick<MeasuredChannel, 'rateBpm' | 'breathTimesS'>;

export async function measureChannel(
  channel: Channel,
  kind: MeasuredChannel['kind'],
  measuring: Measuring,
): Promise<MeasuredChannel> {
  const { windows, heartbeatAt } = measuring;
  const waveform = evenWaveform(await decimateChannel(channel, windows.durationS));
  const count = await (kind === 'capnogram' ? countCapnogram : countRespiration)(channel, waveform, measuring);
  const shown = await channelShows(channel, windows, count.rateBpm, heartbeatAt);
  const dead = deadSpans(shown, windows);
  for (const { fromS, toS } of dead) {
    const isPause = toS - fromS <= LONGEST_PAUSE_S;
    if (!isPause) waveform.even.fill(NaN, Math.ceil(fromS * WAVEFORM_HZ), Math.ceil(toS * WAVEFORM_HZ));
  }
  return {
    name: channel.name,
    kind,
    shown,
    rateBpm: lastingRates(count.rateBpm, shown, windows),
    waveform: waveform.even,
    breathTimesS: () =>
      count.breathTimesS().filter((timeS) => !dead.some(({ fromS, toS }) => fromS <= timeS && timeS < toS)),
  };
}

/** The spans in which every window shows something other than breathing. */
function deadSpans(shown: readonly Shown[], { stepS, lengthS, durationS }: Windows): { fromS: number; toS: number }[] {
  const spans = [];
  let fromS = 0;
  let isDead = false;
  for (const [index, kind] of shown.entries()) {
    if (kind !== 'waves' && kind !== 'gap') {
      isDead = true;
      continue;
    }
    if (isDead && index * stepS > fromS) spans.push({ fromS, toS: index * stepS });
    [fromS, isDead] = [index * stepS + lengthS, false];
  }
  return isDead ? [...spans, { fromS, toS: durationS }] : spans;
}

function lastingRates(countedBpm: Float64Array, shown: readonly Shown[], { stepS }: Windows): Float64Array {
  const rateBpm = countedBpm.map((rate, index) => (shown[index] === 'waves' ? rate : NaN));
  const recorded = rateBpm.map((_, index) => (shown[index] === 'gap' ? NaN : 1));
  const reach = Math.round(NEARBY_S / stepS);
  const knownAround = (values: Float64Array, index: number): number =>
    countKnown(values.subarray(Math.max(0, index - reach), index + reach + 1));
  return rateBpm.map((rate, index) =>
    knownAround(rateBpm, index) >= LEAST_NEARBY_SHARE * knownAround(recorded, index) ? rate : NaN,
  );
}

async function countCapnogram(channel: Channel, waveform: Waveform, measuring: Measuring): Promise<Count> {
  const { windows, heartbeatAt } = measuring;
  // Cardiogenic ripple in the pause after an expiration can be as deep as a breath.
  const co2 = meanOverHeartbeat(
    await decimateChannel(channel, windows.durationS, CAPNOGRAM_HZ),
    CAPNOGRAM_HZ,
    heartbeatAt,
  );
  const counted = capnogramRates(co2, windows);
  return {
    rateBpm: measureWindows(waveform, windows, (_, index) => counted[index]),
    breathTimesS: () => findExpirations(co2).timeS,
  };
}

async function countRespiration(channel: Channel, waveform: Waveform, measuring: Measuring): Promise<Count> {
  const { windows, rule, heartbeatAt } = measuring;
  const { type, ...options } = rule;
  const { rateBpm } = await REFERENCE_RULES[String(type)].estimate(waveform, windows, options, {
    channel,
    heartbeatAt,
  });
  return { rateBpm, breathTimesS: () => channelBreaths(waveform.even, rateBpm) };
}
