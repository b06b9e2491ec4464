import type { EcgLead } from '../beats/beats.js';
import { intervalsOf } from '../beats/intervals.js';
import type { Source } from '../fusion/fusion-rule.js';
import type { Estimate } from '../rate/estimator.js';
import type { Windows } from '../rate/windows.js';
import { WAVEFORM_HZ } from '../waveforms/waveform.js';
import type { Derived, WaveformContext, WaveformMethod } from '../waveforms/waveform-method.js';
import type { Config, Selection } from './config.js';
import type { Parts } from './parts.js';
import type { Input } from './prepare-inputs.js';

/** The signal name of whatever is drawn from several signals. */
export const ALL_SIGNALS = 'all';

/** What the methods of one analysis share. */
export interface Setting {
  readonly config: Config;
  readonly parts: Parts;
  readonly windows: Windows;
  readonly durationS: number;
  readonly warn: (message: string) => void;
}

/** A source before its quality is assessed. */
export interface MethodResult extends Omit<Source, 'quality'> {
  /** The method's key in the configuration. */
  readonly name: string;
  /** Empty for a pulse signal, and for beat intervals alone. */
  readonly leads: readonly EcgLead[];
  /** How much of the record's start taught the method; 0 if it is not trained. */
  readonly trainingS: number;
}

interface Application extends Pick<MethodResult, 'signal' | 'leads' | 'usable'> {
  derive(context: WaveformContext): Derived | Promise<Derived>;
}

/** Derives every waveform from every signal that suits it, and estimates its rates. Only trained methods see `measured`. */
export async function runMethods(
  inputs: readonly Input[],
  measured: Float64Array | undefined,
  { config, parts, windows, durationS, warn }: Setting,
): Promise<MethodResult[]> {
  const results: MethodResult[] = [];
  const noEstimate = { rateBpm: new Float64Array(windows.count).fill(NaN) };
  for (const [name, { waveform: chosen, estimator }] of Object.entries(config.methods)) {
    const method = parts.waveforms[chosen.type];
    const trainingS = method.trainingSpanS?.(chosen) ?? 0;
    const teacher = trainingS > 0 ? measured?.slice(0, Math.floor(trainingS * WAVEFORM_HZ)) : undefined;
    for (const application of applications(method, chosen, inputs)) {
      const { signal, leads } = application;
      const usable =
        trainingS > 0
          ? application.usable.slice().fill(0, 0, Math.ceil(trainingS / windows.stepS))
          : application.usable;
      const derived = await application.derive({ durationS, warn, teacher });
      for (const waveform of [derived].flat()) {
        const estimate = estimator
          ? onlyWhere(usable, parts.estimators[estimator.type].estimate(waveform, windows, estimator))
          : noEstimate;
        const label = waveform.component === undefined ? name : `${name}.${waveform.component}`;
        results.push({ name, method: label, signal, leads, trainingS, waveform, estimate, usable });
      }
    }
  }
  return results;
}

function applications(method: WaveformMethod, options: Selection, inputs: readonly Input[]): Application[] {
  if (method.input === 'leads') {
    // A lead that is mostly dead would take every window from the others.
    const ecgs = inputs.filter((input) => input.kind === 'ecg');
    const counts = ecgs.map(({ condition }) => condition.usable.reduce((sum, flag) => sum + flag, 0));
    const alive = ecgs.filter((_, i) => counts[i] >= Math.max(...counts) / 2);
    if (alive.length === 0) return [];
    const leads = alive.map(({ signal }) => signal);
    // Noise in one lead is for the method to cope with, but it cannot do without that lead's samples.
    const usable = alive[0].condition.usable.map((_, i) =>
      Number(
        alive.some(({ condition }) => condition.usable[i]) &&
          alive.every(({ condition }) => !['gap', 'flat'].includes(condition.status[i])),
      ),
    );
    return [{ signal: ALL_SIGNALS, leads, usable, derive: (context) => method.derive(leads, options, context) }];
  }
  return inputs.flatMap((input): Application[] => {
    const common = { signal: input.signal.name, usable: input.condition.usable };
    if (input.kind === 'ecg' && method.input === 'ecg') {
      return [{ leads: [input.signal], derive: (context) => method.derive(input.signal, options, context), ...common }];
    }
    if (input.kind === 'pulse' && method.input === 'pulse') {
      return [{ leads: [], derive: (context) => method.derive(input.signal, options, context), ...common }];
    }
    if (input.kind !== 'pulse' && method.input === 'intervals') {
      const leads = input.kind === 'ecg' ? [input.signal] : [];
      const intervals = input.kind === 'ecg' ? intervalsOf(input.signal.beats) : input.signal;
      return [{ leads, derive: (context) => method.derive(intervals, options, context), ...common }];
    }
    return [];
  });
}

/** Blanks, in place, the windows that are not usable, and the interval of any that has no rate. */
export function onlyWhere(usable: Uint8Array, estimate: Estimate): Estimate {
  const { rateBpm, lowBpm, highBpm, strength } = estimate;
  for (let index = 0; index < usable.length; index++) {
    if (usable[index] && Number.isFinite(rateBpm[index])) continue;
    for (const values of [rateBpm, lowBpm, highBpm, strength]) if (values) values[index] = NaN;
  }
  return estimate;
}
