import fc from 'fast-check';
import { expect, it } from 'vitest';
import { placeIntervals } from '../../../src/records/intervals/place-intervals.js';
import { gapsOf, heartbeats, isoTime, milliseconds, open, scatter, table, timesOf } from './make-intervals.js';

const BEATS = heartbeats(1200);
const GAPS = { 300: 5000, 800: 120_000 };
const TIMES = timesOf(BEATS, GAPS);

/** The most that any time is off, apart from an offset that they all share. */
function spreadMs(timeS, trueTimes) {
  const errors = milliseconds(timeS).map((time, i) => time - trueTimes[i]);
  return (Math.max(...errors) - Math.min(...errors)) / 2;
}

const nextBatch = (time, everyMs) => Math.ceil(time / everyMs) * everyMs;
const arrival = (time, everyMs) => nextBatch(time, everyMs) + Math.round(80 * scatter(nextBatch(time, everyMs)));
const logger = (stampAt) =>
  table('Phone timestamp;RR-interval [ms]', BEATS, (value, i) => `${stampAt(TIMES[i], i)};${value}`);

it.each([
  ['each second', (time) => isoTime(arrival(time, 1000))],
  ['every five seconds', (time) => isoTime(arrival(time, 5000))],
  ['to whole seconds', (time) => `${isoTime(time).slice(0, -4).replace('T', ' ')} +0100`],
  ['with the time of day', (time) => isoTime(arrival(time, 1000)).slice(11)],
  ['in Unix time', (time) => 1.7e12 + arrival(time, 1000)],
  ["in a spreadsheet's days", (time) => (45_355 + arrival(time, 1000) / 86_400_000).toFixed(9)],
  [
    'on the first row of a batch',
    (time, i) => (arrival(time, 2000) === arrival(TIMES[i - 1], 2000) ? '' : isoTime(arrival(time, 2000))),
  ],
  [
    'late, after it slept for a minute',
    (time, i) => isoTime(i > 500 && i < 565 ? TIMES[565] - 565 + i : arrival(time, 1000)),
  ],
])('a phone that stamps beats %s gives their own spacing, and the dropouts', async (_, stampAt) => {
  const { intervals, warnings } = await open('RR.txt', logger(stampAt));
  expect([milliseconds(intervals.intervalS), gapsOf(intervals), warnings]).toEqual([BEATS, [300, 800], []]);
  expect(spreadMs(intervals.timeS, TIMES)).toBeLessThan(500);
  const steps = milliseconds(intervals.timeS.map((time, i) => time - intervals.timeS[i - 1]));
  expect(steps.filter((step, i) => step === BEATS[i]).length).toBeGreaterThan(0.95 * BEATS.length);
});

it.each([0.977, 0.999, 1.001, 1.024])(
  'a clock that runs at %d of the intervals is followed with no gap',
  async (pace) => {
    const { intervals } = await open(
      'RR.txt',
      logger((time) => isoTime(arrival(pace * time, 1000))),
    );
    expect(gapsOf(intervals)).toEqual([300, 800]);
    expect(
      spreadMs(
        intervals.timeS,
        TIMES.map((time) => pace * time),
      ),
    ).toBeLessThan(800);
  },
);

it('a clock that is set back is left for the sum of the intervals, with a warning', async () => {
  const { intervals, warnings } = await open(
    'RR.txt',
    logger((time, i) => isoTime(time - (i > 600 ? 3_600_000 : 0))),
  );
  expect(spreadMs(intervals.timeS, TIMES)).toBeLessThan(2);
  expect(warnings).toEqual([expect.stringContaining('falls 3600 s behind')]);
});

it('stamps that a spreadsheet has rounded away are not used, with a warning', async () => {
  const { intervals, warnings } = await open(
    'RR.txt',
    logger((time) => (1.700004e12 + 5e5 + time).toExponential(5)),
  );
  expect(milliseconds(intervals.timeS)).toEqual(timesOf(BEATS));
  expect(warnings).toEqual([expect.stringContaining('hardly change')]);
});

it('whatever the stamps, times rise and no interval starts much before the last one ends', () => {
  const stamp = fc.oneof(fc.double({ min: -1e5, max: 1e5 }), fc.nat(100));
  const rows = fc.array(fc.tuple(fc.double({ min: 0.05, max: 5, noNaN: true }), stamp), {
    minLength: 2,
    maxLength: 80,
  });
  const property = fc.property(rows, (pairs) => {
    const [intervalS, stampS] = [0, 1].map((at) => Float64Array.from(pairs, (pair) => pair[at]));
    const placed = placeIntervals({ name: 'RR', intervalS, stampS }, []);
    expect(placed.intervalS).toEqual(intervalS);
    expect(placed.timeS.every((time, i) => time >= 0 && !(time - placed.timeS[i - 1] < 0.96 * intervalS[i]))).toBe(
      true,
    );
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
});
