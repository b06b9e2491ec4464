import { countKnown } from '../dsp/finite-runs.js';
import { AGREEMENT_BPM } from './agreed-rates.js';
import type { Shown } from './channel-shows.js';
import type { MeasuredChannel } from './measure-channel.js';

/** A channel that is dead in this share of its windows, or channels that disagree in it, are worth a warning. */
const NOTABLE_SHARE = 0.1;

const WORDS: Readonly<Record<Shown, string>> = {
  waves: 'waves that cannot be counted as breaths',
  gap: 'missing samples',
  flat: 'a flat or railed trace',
  steps: 'steps or spikes',
  noise: 'noise, hum or flutter',
  pulse: "the heart's pulse or a rhythm as fast",
};

export interface Combined {
  /** The channels that gave a window its rate. Absent if none did. */
  readonly source?: string;
  readonly rateBpm: Float64Array;
  /** The channel whose waveform and breaths stand for the record. Absent if all are dead for most of it. */
  readonly first?: MeasuredChannel;
  readonly warnings: string[];
}

/** One reference from one or more channels. A window takes the best that has a rate there, unless another disagrees. */
export function combineChannels(channels: readonly MeasuredChannel[]): Combined {
  // A capnogram shows the breath itself and not the effort, so it yields only to a channel with twice its windows.
  const worth = ({ kind, rateBpm }: MeasuredChannel): number => (kind === 'capnogram' ? 2 : 1) * countKnown(rateBpm);
  const ranked = channels.toSorted((a, b) => worth(b) - worth(a));
  const [used, disputing] = [new Set<MeasuredChannel>(), new Set<MeasuredChannel>()];
  let disputed = 0;
  const rateBpm = ranked[0].rateBpm.map((_, index) => {
    const working = ranked.filter(({ rateBpm }) => !Number.isNaN(rateBpm[index]));
    if (working.length === 0) return NaN;
    const rates = working.map(({ rateBpm }) => rateBpm[index]);
    if (Math.max(...rates) - Math.min(...rates) <= AGREEMENT_BPM) {
      used.add(working[0]);
      return rates[0];
    }
    disputed++;
    for (const channel of working) disputing.add(channel);
    return NaN;
  });

  const given = countKnown(rateBpm);
  const faults = channels.flatMap(describeFaults);
  const warnings = given + disputed === 0 ? [`It has no reference. ${faults.join(' ')}`] : faults;
  if (disputed > NOTABLE_SHARE * (given + disputed)) {
    warnings.push(
      `${[...disputing].map(({ name }) => name).join(' and ')} differ by over ${AGREEMENT_BPM}/min in ${disputed} of ` +
        `${rateBpm.length} windows, which have no reference. To trust one of them, name it with --reference.`,
    );
  }
  const sources = ranked.filter((channel) => used.has(channel)).map(({ kind, name }) => `${kind} ${name}`);
  const first = ranked.find((channel) => worth(channel) > 0 || windowsWith(channel, 'waves') > rateBpm.length / 2);
  return { source: sources.length > 0 ? sources.join(' and ') : undefined, rateBpm, first, warnings };
}

/** What a channel shows in place of breathing, the commonest first. Nothing, if it works throughout. */
function describeFaults(channel: MeasuredChannel): string[] {
  const { name, shown, rateBpm } = channel;
  const given = countKnown(rateBpm);
  // Uneven breathing and gaps are no fault of a sensor that works.
  const kinds = [...new Set(shown)].filter((kind) => given === 0 || (kind !== 'waves' && kind !== 'gap'));
  const counts = kinds.map((kind) => ({ kind, count: windowsWith(channel, kind) })).sort((a, b) => b.count - a.count);
  const total = counts.reduce((sum, { count }) => sum + count, 0);
  if (total <= NOTABLE_SHARE * shown.length) return [];
  const parts = counts
    .filter(({ count }) => count >= NOTABLE_SHARE * total)
    .map(({ kind, count }, place) => `${WORDS[kind]} in ${count}${place === 0 ? ` of ${shown.length} windows` : ''}`);
  return [`${name} shows ${parts.join(', and ')}${given > 0 ? ', and gives no reference there' : ''}.`];
}

function windowsWith({ shown }: MeasuredChannel, kind: Shown): number {
  return shown.filter((own) => own === kind).length;
}
