import { guessRoles } from './channel-sets.js';
import type { Recording, Role, SignalInfo } from './recording.js';

export { type Role, ROLES } from './recording.js';

type Named = Pick<SignalInfo, 'name' | 'variable'>;
type Assigned = Readonly<Record<string, Role>>;

/** The role of each signal: the one that the user `assigned` to its name, else what its name, units and rate say. */
export function assignRoles(recording: Pick<Recording, 'signals'>, assigned: Record<string, Role> = {}): Role[] {
  const given = assignedRoles(recording.signals, assigned);
  return guessRoles(recording.signals).map((guessed, index) => given[index] ?? guessed);
}

/** The role that the user gave each signal, where there is one. */
export function assignedRoles(signals: readonly Named[], assigned: Assigned = {}): (Role | undefined)[] {
  const roles = signals.map((): Role | undefined => undefined);
  for (const [name, role] of Object.entries(assigned)) {
    const index = findSignal({ signals }, name);
    if (index >= 0) roles[index] = role;
  }
  return roles;
}

export function assignedRole(name: string, assigned?: Assigned): Role | undefined {
  return assignedRoles([{ name }], assigned)[0];
}

/**
 * The index of the signal that a user means by `name`, or -1. An exact match wins; then case, spaces and commas are
 * forgiven; then a description after the first comma, so `RESP` finds `resp, Impedance pneumography`, unless
 * several signals differ only in that description; then its `variable`.
 */
export function findSignal({ signals }: { readonly signals: readonly Named[] }, name: string): number {
  const plain = (text: string): string =>
    text
      .normalize()
      .toLowerCase()
      .replace(/[\s,\p{C}]/gu, '');
  const matching = (match: (other: string) => boolean): number[] =>
    [...signals.keys()].filter((index) => match(signals[index].name));
  const [whole] = [...matching((other) => other === name), ...matching((other) => plain(other) === plain(name))];
  const short = matching((other) => plain(other.split(',')[0]) === plain(name));
  const stored = signals.findIndex(({ variable }) => variable !== undefined && plain(variable) === plain(name));
  return whole ?? (short.length === 1 ? short[0] : stored);
}
