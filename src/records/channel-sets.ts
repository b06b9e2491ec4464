// Names that get their meaning from the names beside them.
import { guessRole, roleOfName } from './guess-role.js';
import { pathParts, wordsOf } from './name-words.js';
import type { Role, SignalInfo } from './recording.js';

/** BioSemi numbers its electrodes in bundles of 32, from A1 to H32. */
const ELECTRODE = /^[a-h]([1-9]|[12]\d|3[0-2])$/;
/** Only such a cap has these. The 10-20 system has A1, C3 and F7, and limb leads may be called D1 to D3. */
const CAP_ELECTRODE = /^(b\d+|d([4-9]|\d\d))$/;
/** Polar's optical sensors give three PPGs, and the light that falls in while the LEDs are off. */
const POLAR_PPGS = ['channel 0', 'channel 1', 'channel 2'];

/** What the signals of one recording are, by their own names and by one another's. */
export function guessRoles(signals: readonly SignalInfo[]): Role[] {
  const names = signals.map(ownWords);
  const isPolar = [...POLAR_PPGS, 'ambient'].every((name) => names.includes(name));
  const electrodes = capElectrodes(signals);
  return signals.map((signal, index) => {
    if (isPolar && POLAR_PPGS.includes(names[index]))
      return guessRole({ ...signal, name: 'PPG', statedRole: undefined });
    return electrodes.has(signal) ? (signal.statedRole ?? 'ignored') : guessRole(signal);
  });
}

/** The signals that are electrodes of an EEG cap with numbered bundles. */
export function capElectrodes(signals: readonly SignalInfo[]): Set<SignalInfo> {
  const electrodes = signals.filter((signal) => ELECTRODE.test(ownWords(signal)));
  return new Set(electrodes.some((signal) => CAP_ELECTRODE.test(ownWords(signal))) ? electrodes : []);
}

/** Less the structs around it, unless they say what it is, as in `ecg.D1`. */
function ownWords(signal: SignalInfo): string {
  const parts = pathParts(signal.name);
  const isNamedByPath = parts.length > 1 && roleOfName(parts.slice(0, -1).join('.')) !== 'ignored';
  return wordsOf(isNamedByPath ? signal.name : (parts.at(-1) ?? signal.name));
}
