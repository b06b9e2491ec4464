import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { cleanIntervals, intervalsBetween } from '../../src/beats/clean-intervals.js';
import { intervalRecording } from '../../src/records/interval-recording.js';

/** 200 intervals that swing by a share of their mean, once in so many beats. */
function swinging(meanS = 0.8, share = 0.03, beats = 4.3) {
  return Array.from({ length: 200 }, (_, i) => meanS * (1 + share * Math.sin((2 * Math.PI * i) / beats)));
}

const clean = (intervals, options) => cleanIntervals(intervalRecording(intervals, options).intervals);
const leftOut = (intervals) => [...intervals.keys()].filter((i) => Number.isNaN(clean(intervals).intervalS[i + 1]));

describe('left out are', () => {
  test.each([
    ['a missed beat', [1.6], [100]],
    ['two missed beats in a row', [2.4], [100]],
    ['every other beat missed for a while', [1.6, 1.6, 1.6, 1.6], [100, 101, 102, 103]],
    ['the halves on both sides of an extra beat', [0.4, 0.4], [100, 101]],
    ['both parts where it comes late', [0.68, 0.12], [100, 101]],
    ['both parts where it comes early', [0.12, 0.68], [100, 101]],
    ['an ectopic beat and its pause', [0.55, 1.05], [100, 101]],
    ['one that is only an eighth early', [0.69, 0.91], [100, 101]],
    ['a couplet and its pause', [0.5, 0.5, 1.4], [100, 101, 102]],
    ['a beat that was marked late', [1.0, 0.6], [100, 101]],
    ['a run of bigeminy', [0.55, 1.05, 0.55, 1.05, 0.55, 1.05], [100, 101, 102, 103, 104, 105]],
  ])('%s', (_, spoilt, expected) => {
    expect(leftOut(swinging().toSpliced(100, 0, ...spoilt))).toEqual(expected);
  });

  test('intervals that the device flags, however good they look', () => {
    const isFlagged = swinging().map((_, i) => i >= 50 && i < 120);
    const { intervalS, leftOut: count, typical } = clean(swinging(), { isFlagged });
    expect(count).toBe(70);
    expect([...intervalS.subarray(1)].map(Number.isNaN)).toEqual(isFlagged);
    expect([typical[50], typical[51], typical[119], typical[120]]).toEqual([1, 0, 0, 1]);
  });

  test('the intervals on both sides of a beat that is marked as ectopic', () => {
    const { isFlagged } = intervalsBetween('atr', Float64Array.of(1, 2, 3, 4, 5), Uint8Array.of(0, 0, 1, 0, 0));
    expect([...isFlagged]).toEqual([0, 1, 1, 0]);
  });
});

describe('kept is', () => {
  test.each([
    ['the deep swing of slow breathing', swinging(0.9, 0.25, 11)],
    ["an athlete's swing of three beats a breath", swinging(1.3, 0.15, 3.2)],
    ['the sudden slowing of a breath out', swinging(0.7).toSpliced(100, 0, 0.65, 0.64, 1.08, 0.9, 0.78)],
    [
      'a heart that speeds up on standing',
      swinging(1).map((value, i) => value * Math.max(0.6, Math.min(1, 6 - i / 20))),
    ],
    ['a steady heart timed at 64 Hz', swinging(0.45, 0.01).map((value) => Math.round(value * 64) / 64)],
  ])('%s', (_, intervals) => expect(leftOut(intervals)).toEqual([]));
});

test('after a gap the first beat has no interval, and none is counted as left out', () => {
  const cleaned = clean([0.8, 0.8, 0.8, 0.8], { timeS: [0.8, 1.6, 4, 4.8] });
  expect([...cleaned.timeS]).toEqual([0, 0.8, 1.6, 3.2, 4, 4.8]);
  expect([...cleaned.intervalS]).toEqual([NaN, 0.8, 0.8, NaN, 0.8, 0.8]);
  expect(cleaned).toMatchObject({ count: 4, leftOut: 0 });
});

test('whatever it is given, beats rise, and each interval that is kept is one of those given, at its own time', () => {
  const step = fc.tuple(fc.double({ min: 0.05, max: 5, noNaN: true }), fc.constantFrom(0, 0, 0, 0.1, 3), fc.boolean());
  fc.assert(
    fc.property(fc.array(step, { maxLength: 80, size: 'max' }), (steps) => {
      let sumS = 0;
      const timeS = steps.map(([lengthS, gapS]) => (sumS += lengthS + gapS));
      const cleaned = clean(
        steps.map(([lengthS]) => lengthS),
        { timeS, isFlagged: steps.map((own) => own[2]) },
      );
      const kept = [...cleaned.timeS.keys()].filter((i) => cleaned.intervalS[i] > 0);
      expect(kept).toHaveLength(cleaned.count - cleaned.leftOut);
      for (const i of kept)
        expect(steps[timeS.indexOf(cleaned.timeS[i])]).toEqual([cleaned.intervalS[i], expect.anything(), false]);
      expect(cleaned.timeS.every((atS, i) => i === 0 || atS > cleaned.timeS[i - 1])).toBe(true);
    }),
  );
});
