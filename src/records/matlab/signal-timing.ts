import { type Leaf, nameOf } from './leaves.js';
import type { NamedSignal } from './name-signals.js';
import { type Doubt, nearestRate, rateVariables } from './stated-rates.js';
import { type Clock, clockOf, nearestTimes } from './time-vectors.js';

/** A signal's rate and, if it has times, its start and pauses. */
export interface Timing extends Partial<Clock> {
  readonly samplingHz: number;
  /** The variable or flag that gave the rate. */
  readonly origin: string;
}

const RATE_TOLERANCE = 0.01;

export function ratesAgree(aHz: number, bHz: number): boolean {
  return Math.abs(aHz / bHz - 1) <= RATE_TOLERANCE;
}

export function isKnown(timing: Timing | Doubt | undefined): timing is Timing {
  return timing !== undefined && 'samplingHz' in timing;
}

/** Gives what a subject's leaves say of each signal's rate: a variable that states it or, if they are nearer, its times. */
export function signalTimer(
  leaves: readonly Leaf[],
  allTimes: readonly NamedSignal[],
  givenHz: number | undefined,
  warnings: string[],
): (signal: NamedSignal) => Timing | Doubt | undefined {
  const variables = rateVariables(leaves);
  const clocks = new Map<string, ReturnType<typeof clockOf>>();
  return (signal) => {
    const stated = nearestRate(signal, variables);
    if (stated && 'doubt' in stated) return stated;
    const fromVariable = stated && { samplingHz: stated.samplingHz, origin: nameOf(stated.variable.path) };
    const near = nearestTimes(signal, allTimes);
    if (!near) return fromVariable;
    // Times that are nearer than a stated rate may be those of a signal with another rate.
    const expectedHz = stated && near.depth <= stated.depth ? stated.samplingHz : givenHz;
    const key = `${allTimes.indexOf(near.times)} ${expectedHz}`;
    const clock = clocks.get(key) ?? clockOf(near.times, expectedHz);
    clocks.set(key, clock);

    if ('doubt' in clock) {
      if (!fromVariable || (clock.isUneven && near.depth > stated.depth)) return clock;
      if (clock.isUneven && signal.role === 'ecg') {
        warnings.push(`${clock.doubt}. ${signal.name} is taken to be sampled evenly, at ${fromVariable.origin}.`);
      }
      return fromVariable;
    }
    const fromTimes = { ...clock, origin: near.times.name };
    if (!fromVariable) return fromTimes;
    if (ratesAgree(stated.samplingHz, clock.samplingHz)) return { ...clock, ...fromVariable };
    if (near.depth > stated.depth) return fromTimes;
    const [byVariable, byTimes] = [fromVariable, fromTimes].map((by) => `${by.samplingHz} Hz by ${by.origin}`);
    return { doubt: `${signal.name} is sampled at ${byVariable}, but at ${byTimes}` };
  };
}
