import { MIN_ECG_HZ } from '../beats/find-beats.js';
import type { Kind } from '../beats/plain-rhythm.js';
import { capElectrodes } from '../records/channel-sets.js';
import { namesHeartRate } from '../records/csv/interval-names.js';
import {
  hasRawUnits,
  isEcgSummary,
  isNumeric,
  isOtherSignal,
  isSlowPulse,
  MIN_PULSE_HZ,
} from '../records/guess-role.js';
import { AVERAGED_RATE } from '../records/intervals/written-intervals.js';
import { wordsOf } from '../records/name-words.js';
import type { SignalInfo } from '../records/recording.js';
import type { Role } from '../records/roles.js';
import type { Config } from './config.js';

/** For formats whose readers do not tell a counter by its values. */
const COUNTER =
  /^(|n|nr|no|i|id|idx|row|line|sample|frame)$|\b(counter|cnt|n?seq(uence)?|index|packet|package|ticks?|time(r|stamp)?|(sample|frame|row) ?(n[or]?|num(ber)?|id|count))\b/;
/** An amplifier's spare inputs, where an ECG is plugged in beside an EEG. */
const SPARE_INPUT = /^(exg|aux|bip)/;

/** Sentences that say how to get estimates from a recording that has no signal of the kinds in `use`. */
export function rolesHint(signals: readonly SignalInfo[], roles: readonly Role[], use: Config['use']): string {
  const ignored = signals.filter((_, i) => roles[i] === 'ignored');
  const summary = ignored.find(isEcgSummary);
  const slowPulse = use.includes('pulse') ? ignored.find(isSlowPulse) : undefined;
  const heartRate = roles.includes('ecg') || roles.includes('pulse') ? undefined : ignored.find(namesHeartRate);
  const assumed = signals.find(({ statedRole }, i) => statedRole === 'pulse' && roles[i] === 'pulse');
  const electrodes = capElectrodes(signals);
  const unknown = [...(assumed ? [assumed] : []), ...ignored].filter(
    (signal) => !isOtherSignal(signal) && !electrodes.has(signal),
  );
  const asEcg = use.includes('ecg') ? proposal(unknown, 'ecg', MIN_ECG_HZ) : undefined;
  // Unless a pulse was asked for, it is proposed only for a signal that is too slow to be an ECG.
  const wantsPulse = use.includes('pulse') || !(asEcg || roles.includes('pulse'));
  const waveforms = unknown.filter((signal) => !isNumeric(signal));
  const asPulse = wantsPulse ? proposal(waveforms, 'pulse', MIN_PULSE_HZ) : undefined;
  return [
    summary && ` At ${summary.samplingHz} Hz, ${summary.name} is taken for a numeric.`,
    slowPulse && ` ${tooSlow('pulse', slowPulse)}`,
    heartRate && ` ${heartRate.name} is a heart rate, not beat intervals. ${AVERAGED_RATE}`,
    assumed && ` ${assumed.name} is taken for a pulse signal, as nothing in its files says ECG.`,
    asEcg && ` If one is an ECG, say so: --roles ${asEcg}.`,
    asPulse && ` If one is a pulse signal, say so: ${use.includes('pulse') ? '' : '--use pulse '}--roles ${asPulse}.`,
    roles.includes('ecg') && ' To estimate from its ECG, give --use ecg.',
    roles.includes('pulse') && ' To estimate from its pulse, add --use pulse.',
  ]
    .filter(Boolean)
    .join('');
}

export const LEAST_HZ = { ecg: MIN_ECG_HZ, pulse: MIN_PULSE_HZ };

export function tooSlow(kind: Kind, { name, samplingHz }: SignalInfo): string {
  const measured = kind === 'ecg' ? 'QRS complexes' : 'pulses';
  return `${name} is sampled at ${samplingHz} Hz, too slowly to measure ${measured}. Use a recording at ${LEAST_HZ[kind]} Hz or more.`;
}

/** A value for `--roles` that names the likeliest of the signals that are fast enough, and never a counter. */
function proposal(signals: readonly SignalInfo[], role: Role, leastHz: number): string | undefined {
  const fast = signals.filter(({ samplingHz }) => samplingHz >= leastHz);
  if (fast.length === 0) return undefined;
  const candidates = fast.filter(({ name, statedRole }) => statedRole !== 'ignored' && !COUNTER.test(wordsOf(name)));
  const waveforms = candidates.filter((signal) => !isNumeric(signal));
  const likeliest =
    waveforms.find(({ name }) => SPARE_INPUT.test(wordsOf(name))) ??
    waveforms.find(hasRawUnits) ??
    waveforms.at(0) ??
    candidates.at(0);
  return roleArgument(likeliest?.name ?? 'NAME', role);
}

/** A value for `--roles` as it must be typed into a shell. It leaves out only what `findSignal` forgives. */
function roleArgument(name: string, role: Role): string {
  const visible = name.replace(/[\p{C}\u2028\u2029]/gu, ' ');
  // After an equals sign, a comma would start the next pair.
  const pair = `${visible.includes('=') ? visible.replaceAll(',', '') : visible}=${role}`;
  return /["$`\\!]/.test(pair) ? `'${pair.replaceAll("'", `'\\''`)}'` : `"${pair}"`;
}
